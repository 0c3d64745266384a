// The PDF's look, in place of that of Quarto's book template. Pandoc fills in what stands between dollars.
#let soft-ink = rgb("#52606d")
#let taxi = rgb("#f7b500")
#let in-appendix = state("in-appendix", false)

#set document(title: [$title$])
#set text(font: ("Liberation Sans", "Arimo", "Arial", "Helvetica"), size: 10pt, fill: rgb("#1f2933"), lang: "en")
#set par(leading: 0.62em, spacing: 1em)
#set smartquote(enabled: false)
#set page(margin: (x: 2.2cm, top: 2.2cm, bottom: 2.6cm), footer: context {
  set text(size: 8pt, fill: soft-ink)
  grid(columns: (1fr, auto), gutter: 2em, [$if(footnote)$$footnote$$else$$title$$endif$], counter(page).display())
})

#let chapter-number(number) = numbering(if in-appendix.get() { "A" } else { "1" }, number)
#set heading(numbering: (..numbers) => if numbers.pos().len() == 1 { chapter-number(numbers.at(0)) })
#set figure(numbering: number => [#chapter-number(counter(heading).get().first()).#number])
#let part(title) = heading(numbering: none, title)
#let appendices(title, body, ..options) = {
  in-appendix.update(true)
  counter(heading).update(0)
  // The appendices need no page of their own to announce them.
  show heading.where(level: 1, numbering: none): set heading(outlined: false)
  show heading.where(level: 1, numbering: none): none
  body
}

#show heading.where(level: 1): it => {
  pagebreak(weak: true)
  for kind in ("quarto-float-fig", "quarto-float-tbl") { counter(figure.where(kind: kind)).update(0) }
  if it.numbering != none {
    text(size: 9pt, fill: soft-ink, upper[#if in-appendix.get() [Appendix] else [Chapter] #counter(heading).display()])
  }
  block(above: 0.7em, below: 0.9em, text(size: 21pt, it.body))
}
#show heading.where(level: 2): it => block(above: 1.7em, below: 0.9em, sticky: true, text(size: 13pt, it.body))
#show heading.where(level: 3): it => block(above: 1.4em, below: 0.8em, sticky: true, text(size: 11pt, it.body))

// A number is counted where its figure is, not where it is mentioned.
#show ref: it => {
  let target = it.element
  if target == none or target.func() != figure { return it }
  let at = target.location()
  let chapter = numbering(if in-appendix.at(at) { "A" } else { "1" }, counter(heading).at(at).first())
  link(at)[#target.supplement~#chapter.#target.counter.at(at).first()]
}
#show link: set text(fill: rgb("#00629b"))
#show figure: set block(above: 1.4em, below: 1.4em)
#show figure.where(kind: "quarto-float-tbl"): set block(breakable: true)
#show figure.caption: it => block(sticky: it.position == top, width: 100%, above: 0.6em, below: 0.6em, align(left, text(size: 8.5pt, fill: soft-ink, it)))
#set table(inset: (x: 5pt, y: 4pt), stroke: (_, row) => (bottom: if row == 0 { 0.9pt } else { 0.4pt + luma(215) }))
#set table.hline(stroke: 0.9pt)
#show table: set text(size: 8pt, hyphenate: false)
#show table.cell.where(y: 0): strong

#v(4cm)
#rect(width: 2.4cm, height: 0.25cm, fill: taxi)
#text(size: 28pt, weight: "bold")[$title$]

#text(size: 13pt, fill: soft-ink)[$subtitle$]

#text(size: 12pt)[$for(by-author)$$it.name.literal$$sep$, $endfor$]
#v(2cm)
#outline(title: none, depth: 1)
