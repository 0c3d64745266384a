{
  "book": {
    "subtitle": "741,399 green taxi trips, 1 January to 31 December 2023"
  },
  "footnote": ""
}
