-- A pandoc filter. A terminal is too narrow for the manual's tables, so in a man page each row becomes an entry of a
-- definition list. The term is the row's first cell. The text is its last cell, followed by each cell in between,
-- labelled with its column's heading.

---@param grid table pandoc's Table
---@return table
function Table(grid)
  local simple, items, words = pandoc.utils.to_simple_table(grid), {}, pandoc.utils.blocks_to_inlines
  for _, row in ipairs(simple.rows) do
    local text = words(row[#row])
    for column = 2, #row - 1 do
      if #words(row[column]) > 0 then
        local heading = pandoc.utils.stringify(simple.headers[column])
        text:extend({pandoc.Str(#text > 0 and ". " or ""), pandoc.Emph(heading .. ":"), pandoc.Space()})
        text:extend(words(row[column]))
      end
    end
    table.insert(items, {words(row[1]), {{pandoc.Plain(text)}}})
  end
  return pandoc.DefinitionList(items)
end
