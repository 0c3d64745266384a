{
  "book": {
    "subtitle": "1,548,201 green taxi trips, 1 January 2023 to 30 April 2025"
  },
  "footnote": ""
}
