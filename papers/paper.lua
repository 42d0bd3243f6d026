-- Fills in paper.md from the runs.
--
--   `= fixed(planar_0, 4)`       a Lua expression, in the names of the .numbers files and the functions below
--   ::: {.figure #fig14} ... ::: that drawing, with this caption and the commands that made it

---@type table<string, any>
local names = { abs = math.abs, max = math.max, min = math.min }
setmetatable(names, {
  __index = function(_, name) error("no figure measures '" .. name .. "'", 0) end,
})

---@type table<string, {picture: string, commands: string}>
local drawings = {}

-- On a narrow screen a picture scrolls sideways at a size that can be read, unless this is checked. See paper.css.
local FIT_CHECKBOX = '<input type="checkbox" id="fit-%s"><label for="fit-%s">Show the whole width</label>'

---@param text string
---@return string
local function with_minus(text)
  return (text:gsub("%-", "−"))
end

---@param value number
---@param decimals integer
---@return string
function names.fixed(value, decimals)
  return with_minus(("%." .. decimals .. "f"):format(value))
end

---@param value number a fraction
---@param decimals integer
---@return string
function names.percent(value, decimals)
  return names.fixed(100 * value, decimals) .. "%"
end

--- Two digits and a power of ten.
---@param value number
---@return string|table
function names.small(value)
  if value == 0 then return "0" end
  local digits, power = ("%.1e"):format(value):match("(.*)e(.*)")
  return { pandoc.Str(with_minus(digits) .. "\u{A0}×\u{A0}10"), pandoc.Superscript(with_minus(tostring(tonumber(power)))) }
end

---@param holds boolean
---@param qualified string? what to say if it holds, in place of "Holds"
---@return table
function names.verdict(holds, qualified)
  return { pandoc.Span(holds and (qualified or "Holds") or "Does not hold", { class = holds and "holds" or "fails" }) }
end

--- How a run ended, from the table of attempt.sh.
---@param stop 0|1|2
---@param time number
---@return string
function names.ending(stop, time)
  local at = time == 0 and " in the first step" or (" at t = %.3g"):format(time)
  return ({ "Finishes", "The wedges’ box meets a wall" .. at, "The iteration diverges" .. at })[stop + 1]
end

---@param path string
---@return string
local function contents(path)
  local file = assert(io.open(path))
  local text = file:read("a")
  file:close()
  return text
end

---@param meta table<string, string>
local function read_study(meta)
  for drawing in meta.drawings:gmatch("%S+") do
    local stem = meta.study .. "/" .. drawing
    for name, value in contents(stem .. ".numbers"):gmatch("(%S+) (%S+)") do
      names[name] = tonumber(value) or error(drawing .. " measures " .. name .. " as " .. value, 0)
    end
    drawings[drawing:match("[^/]*$"):match("^[^-]*")] =
      { picture = meta.figures .. "/" .. drawing .. ".svg", commands = contents(stem .. ".commands") }
  end
end

---@param code {text: string}
---@return table?
local function fill_number(code)
  local expression = code.text:match("^= (.*)")
  if not expression then return nil end
  local value = assert(load("return " .. expression, expression, "t", names))()
  return type(value) == "table" and value or pandoc.Str(value)
end

---@param div {identifier: string, classes: table, content: table}
---@return table?
local function fill_figure(div)
  if not div.classes:includes("figure") then return nil end
  local drawing = drawings[div.identifier] or error("there is no drawing " .. div.identifier, 0)
  local number, caption = div.identifier:match("^fig0?(%d+)"), div.content[1]
  local picture = pandoc.Image(pandoc.utils.stringify(caption), drawing.picture)
  if number then
    caption.content:insert(1, pandoc.Strong("Figure " .. number .. ". "))
  else
    div.classes:insert("extra")
  end
  div.content = {
    pandoc.Div({
      pandoc.RawBlock("html", FIT_CHECKBOX:format(div.identifier, div.identifier)),
      pandoc.Div(pandoc.Plain(picture), { class = "picture" }),
      caption,
    }, { class = "plate" }),
    pandoc.RawBlock("html", "<details><summary>Commands: make " .. div.identifier .. "</summary>"),
    pandoc.CodeBlock((drawing.commands:gsub("\n$", ""))),
    pandoc.RawBlock("html", "</details>"),
  }
  return div
end

return { { Meta = read_study }, { Code = fill_number }, { Div = fill_figure } }
