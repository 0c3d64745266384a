-- What differs on paper: there are no other pages to link to, and Word has no use for SVG.
if FORMAT:match('html') then return {} end

local root = os.getenv('QUARTO_PROJECT_DIR') or '.'

local function read(path)
  local file = io.open(path, 'rb')
  if not file then return nil end
  local content = file:read('a')
  file:close()
  return content
end

function Link(link)
  if link.target:match('^[^:]*%.ipynb') then return link.content end
end

-- taxilab leaves each chart's PNG under the hash of its SVG.
function Image(image)
  if FORMAT ~= 'docx' or not image.src:match('%.svg$') then return nil end
  local svg = read(root .. '/' .. image.src) or read(root .. '/notebooks/' .. image.src)
  local png = svg and '.quarto/taxilab/' .. pandoc.utils.sha1(svg) .. '.png'
  local content = png and read(root .. '/' .. png)
  if not content then return nil end
  -- On paper a chart is set smaller than on a screen, as in the PDF.
  local pixels = tonumber(svg:match('<svg[^>]* width="([%d.]+)"')) or 640
  image.attributes.width = string.format('%.2fin', math.min(6.5, 0.85 * pixels / 96))
  image.attributes.height = nil
  image.src = 'data:image/png;base64,' .. quarto.base64.encode(content)
  return image
end
