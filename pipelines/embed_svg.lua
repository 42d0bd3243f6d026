-- A pandoc filter that puts each SVG picture's data in its image element. Left to embed the file, some versions of pandoc
-- paste it into the page and rename its ids, which loses arrowheads and lets its style act on the page.

---@param image {src: string}
---@return table?
function Image(image)
  if not image.src:match("%.svg$") then return nil end
  local _, text = pandoc.mediabag.fetch(image.src)
  local data = text:gsub("[^%w =/.,:;-]", function(byte) return ("%%%02X"):format(byte:byte()) end)
  image.src = "data:image/svg+xml," .. data
  return image
end
