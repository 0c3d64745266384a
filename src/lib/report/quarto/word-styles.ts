// The document from which Pandoc takes a Word file's styles, page and footer. It fills in what this one lacks.
import { strToU8, zipSync } from 'fflate';
import { html } from '../../core/html.js';

const OFFICE = 'http://schemas.openxmlformats.org';
const RELATIONS = `${OFFICE}/officeDocument/2006/relationships`;
const NAMESPACES = `xmlns:w="${OFFICE}/wordprocessingml/2006/main" xmlns:r="${RELATIONS}"`;

// Sizes are in points.
const size = (points: number) => `<w:sz w:val="${2 * points}"/>`;
const space = (before: number, after: number) => `<w:spacing w:before="${20 * before}" w:after="${20 * after}"/>`;
const rule = (side: string, eighths: number, color: string) =>
  `<w:${side} w:val="single" w:sz="${eighths}" w:color="${color}"/>`;
const [BOLD, SOFT, WITH_NEXT] = ['<w:b/>', '<w:color w:val="52606D"/>', '<w:keepNext/>'];
const heading = (level: number, layout: string, points: number) =>
  [`${WITH_NEXT}${layout}<w:outlineLvl w:val="${level - 1}"/>`, BOLD + size(points)] as const;

/** By name, the layout of a paragraph and the look of its text. */
const PARAGRAPHS: Record<string, readonly [string, string]> = {
  'Body Text': [space(6, 6), ''],
  'First Paragraph': [space(6, 6), ''],
  'Block Text': [`${space(6, 6)}<w:ind w:left="400"/>`, SOFT],
  Compact: [space(2, 2), size(9)],
  Title: [space(120, 12), BOLD + size(28)],
  Subtitle: [space(0, 12), SOFT + size(13)],
  Author: [space(0, 3), size(12)],
  'Heading 1': heading(1, `<w:pageBreakBefore/>${space(0, 12)}`, 21),
  'Heading 2': heading(2, space(16, 4), 13),
  'Heading 3': heading(3, space(12, 4), 11),
  'Heading 4': heading(4, space(10, 4), 10),
  Figure: [WITH_NEXT, ''],
  'Captioned Figure': [WITH_NEXT, ''],
  'Image Caption': [space(4, 8), SOFT + size(9)],
  'Table Caption': [WITH_NEXT + space(8, 4), SOFT + size(9)],
  Bibliography: [`${space(0, 5)}<w:ind w:left="400" w:hanging="400"/>`, ''],
  Footer: ['', SOFT + size(8)],
};

function style(type: string, name: string, body: string): string {
  return `<w:style w:type="${type}" w:styleId="${name.replaceAll(' ', '')}"><w:name w:val="${name}"/>${body}</w:style>`;
}

function stylesXml(): string {
  const font = (name: string) => `<w:rFonts w:ascii="${name}" w:hAnsi="${name}" w:cs="${name}"/>`;
  const margins = '<w:left w:w="80" w:type="dxa"/><w:right w:w="80" w:type="dxa"/>';
  const headings = `<w:rPr>${BOLD}</w:rPr><w:tcPr><w:tcBorders>${rule('bottom', 8, '1F2933')}</w:tcBorders></w:tcPr>`;
  const styles = [
    `<w:docDefaults><w:rPrDefault><w:rPr>${font('Arial')}${size(10)}</w:rPr></w:rPrDefault></w:docDefaults>`,
    '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/></w:style>',
    ...Object.entries(PARAGRAPHS).map(([name, [layout, look]]) =>
      style('paragraph', name, `<w:basedOn w:val="Normal"/><w:qFormat/><w:pPr>${layout}</w:pPr><w:rPr>${look}</w:rPr>`),
    ),
    style('character', 'Verbatim Char', `<w:rPr>${font('Consolas')}${size(9)}</w:rPr>`),
    style('character', 'Hyperlink', '<w:rPr><w:color w:val="00629B"/></w:rPr>'),
    style(
      'table',
      'Table',
      `<w:tblPr><w:tblCellMar>${margins}</w:tblCellMar></w:tblPr><w:tblStylePr w:type="firstRow">${headings}</w:tblStylePr>`,
    ),
  ];
  return `<w:styles ${NAMESPACES}>${styles.join('')}</w:styles>`;
}

/** @param footnote Plain text for the foot of every page. */
export function wordStyles(footnote: string): Uint8Array {
  const text = html`${footnote.replace(/\p{Cc}/gu, ' ')}`.text;
  const paragraph = (layout: string, runs: string) =>
    `<w:p><w:pPr><w:pStyle w:val="Footer"/>${layout}</w:pPr>${runs}</w:p>`;
  const footer =
    paragraph('', `<w:r><w:t>${text}</w:t></w:r>`) +
    paragraph('<w:jc w:val="right"/>', '<w:fldSimple w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>');
  const page =
    '<w:footerReference w:type="default" r:id="foot"/><w:pgSz w:w="12240" w:h="15840"/>' +
    '<w:pgMar w:top="1250" w:right="1250" w:bottom="1400" w:left="1250" w:header="600" w:footer="600" w:gutter="0"/>';
  const relation = `<Relationship Id="foot" Type="${RELATIONS}/footer" Target="footer1.xml"/>`;
  const parts = {
    'word/styles.xml': stylesXml(),
    'word/footer1.xml': `<w:ftr ${NAMESPACES}>${footer}</w:ftr>`,
    'word/document.xml': `<w:document ${NAMESPACES}><w:body><w:sectPr>${page}</w:sectPr></w:body></w:document>`,
    'word/_rels/document.xml.rels': `<Relationships xmlns="${OFFICE}/package/2006/relationships">${relation}</Relationships>`,
  };
  const files = Object.entries(parts).map(
    ([name, xml]) => [name, strToU8(`<?xml version="1.0" encoding="UTF-8"?>${xml}`)] as const,
  );
  // With a fixed time, the same report gives the same bytes.
  return zipSync(Object.fromEntries(files), { mtime: new Date(2000, 0, 1) });
}
