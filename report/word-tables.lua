-- For Word, Quarto puts each numbered figure or table inside a table of one cell, which centres every column and crops
-- pictures. This takes them out again, and sets the widths that LibreOffice would otherwise share out evenly.
if FORMAT ~= 'docx' then return {} end

-- How many characters of a table's text fit across the page, and how many a cell's margins take.
local LINE, MARGINS = 100, 3

local function rowsOf(grid)
  local rows = pandoc.List()
  rows:extend(grid.head.rows)
  for _, body in ipairs(grid.bodies) do rows:extend(body.body) end
  return rows
end

-- A column gets room for its longest word, then a share of what is left by how much more its longest cell needs.
local function withWidths(grid)
  local least, most, leastSum, mostSum = {}, {}, 0, 0
  for column in ipairs(grid.colspecs) do
    least[column], most[column] = 1, 1
    for at, row in ipairs(rowsOf(grid)) do
      -- Headings are bold.
      local wide = at <= #grid.head.rows and 1.25 or 1
      local text = row.cells[column] and pandoc.utils.stringify(row.cells[column].contents) or ''
      most[column] = math.max(most[column], wide * pandoc.text.len(text))
      for word in text:gmatch('[^ ]+') do least[column] = math.max(least[column], wide * pandoc.text.len(word)) end
    end
    leastSum, mostSum = leastSum + least[column] + MARGINS, mostSum + most[column] + MARGINS
  end
  local given = math.max(0, math.min(1, (LINE - leastSum) / math.max(1, mostSum - leastSum)))
  for column, spec in ipairs(grid.colspecs) do
    local width = least[column] + MARGINS + given * (most[column] - least[column])
    grid.colspecs[column] = { spec[1], width / math.max(LINE, leastSum) }
  end
  return grid
end

function Table(grid)
  local rows = rowsOf(grid)
  if #rows == 1 and #grid.colspecs == 1 and #grid.head.rows == 0 then return rows[1].cells[1].contents end
  return withWidths(grid)
end
