-- Quarto makes all of a labelled cell's outputs into one figure: a sentence under a chart becomes a subfigure "(b)",
-- and a cell that the data can't support gets a number for nothing. This gives the label to the chart or table alone.

local function find(block, type)
  local found
  block:walk({ [type] = function(element) found = found or element end })
  return found
end

local function isOutput(block)
  return block.t == 'Div' and block.classes:includes('cell-output-display')
end

local function isFigureLabel(identifier)
  return identifier:sub(1, 4) == 'fig-'
end

-- The caption comes on the cell's first output: on its image, or else as a last paragraph.
local function takeCaption(output)
  local image = find(output, 'Image')
  if image then return image.caption end
  return #output.content > 1 and output.content:remove().content or {}
end

local function labelFigure(cell, label)
  local caption
  for _, output in ipairs(cell.content) do
    if isOutput(output) then
      caption = caption or takeCaption(output)
      output.identifier = ''
      local image = find(output, 'Image')
      if image then
        image.identifier = ''
        local picture = pandoc.Plain({ image })
        output.content = { label and pandoc.Figure(picture, { long = pandoc.Plain(caption) }, pandoc.Attr(label)) or picture }
        label = nil
      end
    end
  end
end

local function labelTable(cell, label)
  local caption = cell.attributes['tbl-cap']
  cell.attributes['tbl-cap'] = nil
  for at, output in ipairs(cell.content) do
    if isOutput(output) and find(output, 'Table') then
      cell.content[at] = pandoc.Div({ output }, pandoc.Attr(label, {}, { ['tbl-cap'] = caption }))
      return
    end
  end
end

function Div(cell)
  if not cell.classes:includes('cell') then return nil end
  local label = cell.identifier
  -- A cell with one output has its label there: rightly on an image, wrongly on the line that says it was left out.
  local output = cell.content:find_if(isOutput)
  if not isFigureLabel(label) and output and isFigureLabel(output.identifier) then label = output.identifier end
  if isFigureLabel(label) then
    labelFigure(cell, label)
  elseif label:sub(1, 4) == 'tbl-' then
    labelTable(cell, label)
  else
    return nil
  end
  cell.identifier = ''
  return cell
end
