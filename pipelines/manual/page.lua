-- A pandoc filter that makes a page of the manual into a web page. It points links at the other web pages, takes the
-- title from the first heading, and refuses a formula that GitHub would not typeset.

-- GitHub reads a formula as Markdown before it reads it as LaTeX. Each pattern is something that Markdown would change.
local UNSAFE = {
  {"\\%p", "a backslash before punctuation is dropped: use `\\ `, \\quad, \\lbrace or \\lVert, and one line to a formula"},
  {"[^%w ]_", "`_` after a bracket may start emphasis: write `\\mathbf v_a`, or put a space on both sides of it"},
  {" _[^ ]", "`_` after a space may start emphasis: put a space on both sides of it"},
  {"[*`~]", "`*`, `~` and the backtick are markup: use \\ast, or `\\ ` for a space"},
  {"[<>]", "`<` and `>` may be read as HTML: use \\lt and \\gt"},
  {"|", "`|` ends a table's cell: use \\lvert and \\rvert"},
  {"%]%(", "`](` starts a link: put a space between the two"},
  {"\n%s*[-+=#]", "a line that starts with a sign may be read as a list or a heading: end the line before with it"},
}

local function refuse(text, reason)
  error(string.format("%s: in `%s`, %s", PANDOC_STATE.input_files[1], text, reason), 0)
end

local function count(text, pattern)
  return select(2, text:gsub(pattern, ""))
end

local function check_formula(formula)
  for _, rule in ipairs(UNSAFE) do
    if formula.text:find(rule[1]) then
      refuse(formula.text, rule[2])
    end
  end
  if count(formula.text, "\\left%f[%A]") ~= count(formula.text, "\\right%f[%A]") then
    refuse(formula.text, "a \\left or a \\right has no partner")
  end
end

-- pandoc lets every pair of parentheses stretch, and browsers then draw them too wide. In braces, a parenthesis keeps
-- its natural size, as it does in LaTeX unless it follows \left or \right.
local function fix_parentheses(formula)
  formula.text = formula.text:gsub("(\\?%a*)([()])", function(word, parenthesis)
    if word ~= "\\left" and word ~= "\\right" then
      return word .. "{" .. parenthesis .. "}"
    end
  end)
  return formula
end

-- A dollar sign that is left in the text belongs to a formula that pandoc did not recognise as one.
local function check_word(word)
  if word.text:find("$", 1, true) then
    refuse(word.text, "a `$` is not matched, or has a space on its inner side; for a dollar sign itself, use a code span")
  end
end

local function point_at_web_page(link)
  local page, anchor = link.target:match("^([%w-]+)%.md(.*)")
  if page then
    link.target = (page == "README" and "index" or page) .. ".html" .. anchor
  end
  return link
end

-- The style sheet lets these two kinds of box scroll sideways.
local function box_table(grid)
  return pandoc.Div(grid, {class = "table"})
end

local function box_equation(paragraph)
  if #paragraph.content == 1 and paragraph.content[1].mathtype == "DisplayMath" then
    return pandoc.Div(pandoc.Plain(paragraph.content), {class = "equation"})
  end
end

local function set_title(document)
  document.meta.pagetitle = pandoc.utils.stringify(document.blocks[1])
  return document
end

return {
  {Math = check_formula, Str = check_word},
  {Math = fix_parentheses, Link = point_at_web_page, Table = box_table, Para = box_equation, Pandoc = set_title},
}
