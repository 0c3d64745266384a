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

function Image(image)
  if not image.src:match('%.svg$') then return nil end
  local svg = read(root .. '/' .. image.src) or read(root .. '/notebooks/' .. image.src)
  local pixels = svg and tonumber(svg:match('<svg[^>]* width="([%d.]+)"'))
  if not pixels then return nil end
  -- Charts are drawn for a screen, at 96 pixels to the inch.
  -- One much over half a page high would leave the page before it empty.
  local tall = tonumber(svg:match('<svg[^>]* height="([%d.]+)"')) or 1
  local scale = math.max(0.65, math.min(0.85, 5 * 96 / tall))
  image.attributes.width = string.format('%.2fin', math.min(6.7, scale * pixels / 96))
  image.attributes.height = nil
  -- taxilab leaves each chart's PNG under the hash of its SVG.
  local png = FORMAT == 'docx' and read(root .. '/.quarto/taxilab/' .. pandoc.utils.sha1(svg) .. '.png')
  if png then image.src = 'data:image/png;base64,' .. quarto.base64.encode(png) end
  return image
end
