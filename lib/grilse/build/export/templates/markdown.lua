-- A pandoc reader and writer. In: a JSON list of [syntax, text, formulas]. `syntax` is "markdown",
-- "html" or "json", and `formulas` has {typed, kind, tex} for each mark. Out: for each, a list of
--   {kind: "prose", html, typst, ast, pictures, refs, footnotes, unset}
--   {kind: "equation", number}, with the same
--   {kind: "heading", level, text}, with the same if it is more than plain text
--   {kind: "picture", address, alt, spans, title, width}, where `spans` is `alt` with its italics
--   {kind: "table", html}, if its cells are plain text
--   {kind: "unshown", what}

-- JupyterLab's Markdown, and footnotes.
local DIALECT = "commonmark+pipe_tables+strikeout+task_lists+footnotes+autolink_bare_uris+smart"
local MARK = "\243[\176-\191].." -- a private-use character, which stands for a formula
local HTML = "html+raw_html" -- without which pandoc would fetch an iframe
local OPTIONS = { html_math_method = "mathml", wrap_text = "none" }
local LINE, GAP, PICTURE = 88, 3, 41 -- in letters: across a table, between columns, of a picture
local TABLE = "TextTable" -- the Word style of a table that has been fitted
local List = pandoc.List

local function write(blocks, format)
  return pandoc.write(pandoc.Pandoc(blocks), format, OPTIONS)
end

-- Whether there is any element of these kinds within `content`.
local function holds(content, kinds)
  local found, filter = false, {}
  for kind in kinds:gmatch("%a+") do filter[kind] = function() found = true end end
  content:walk(filter)
  return found
end
local RICH = "Code Emph Image LineBreak Link Math Note Strikeout Strong Subscript Superscript "
  .. "Underline BulletList OrderedList Table"

-- Tags are read as a browser would, by way of HTML. Notes and pictures are held back.
local function with_tags(blocks)
  if not holds(blocks, "RawInline RawBlock") then return blocks end
  local held = {}
  local function hold(inline)
    held[#held + 1] = inline
    return pandoc.Span({}, { id = "held-" .. #held }), false
  end
  local function hold_note(note) return hold(pandoc.Note(with_tags(note.content))) end
  local function hold_image(image) -- or its caption would be flattened, and 10<sup>6</sup> be 106
    image.caption = pandoc.utils.blocks_to_inlines(with_tags(pandoc.Blocks({ pandoc.Plain(image.caption) })))
    return hold(image)
  end
  local html = write(blocks:walk({ traverse = "topdown", Note = hold_note, Image = hold_image }), "html")
  return pandoc.read(html, HTML).blocks:walk({
    Span = function(span) return held[tonumber(span.identifier:match("^held%-(%d+)$"))] end,
  })
end

-- Each formula in place of its mark. In code, an address or a title, it is put back as typed.
local function with_formulas(blocks, formulas)
  if not next(formulas) then return blocks end
  local function as_typed(element)
    for _, field in ipairs({ "text", "target", "src", "title" }) do
      if element[field] then
        element[field] = element[field]:gsub(MARK, function(mark)
          local is_reference = field == "title" and formulas[mark].kind == "Str"
          return formulas[mark][is_reference and "tex" or "typed"]
        end)
      end
    end
    return element
  end
  local filter = { Str = function(word)
    local inlines = List()
    for before, mark in word.text:gmatch("(.-)(" .. MARK .. ")") do
      local kind, tex = formulas[mark].kind, formulas[mark].tex
      inlines:extend({ pandoc.Str(before), kind == "Str" and pandoc.Str(tex) or pandoc.Math(kind, tex) })
    end
    inlines:insert(pandoc.Str(word.text:match(".*" .. MARK .. "(.*)") or word.text))
    return inlines:filter(function(inline) return inline.text ~= "" end)
  end }
  for kind in ("Code CodeBlock Image Link RawBlock RawInline"):gmatch("%a+") do filter[kind] = as_typed end
  return blocks:walk(filter)
end

function Reader(input)
  return pandoc.Pandoc(List(pandoc.json.decode(tostring(input))):map(function(source)
    local syntax, text, formulas = table.unpack(source)
    if syntax == "html" then return pandoc.Div(pandoc.read(text, HTML).blocks) end
    local blocks = pandoc.read(text .. "\n", syntax == "json" and syntax or DIALECT).blocks
    return pandoc.Div(with_formulas(with_tags(blocks), formulas))
  end))
end

local EMBEDDED = " audio canvas embed iframe object script video "
local LAYOUT = " a article aside b big body br button center del details div em figcaption figure "
  .. "font footer form head header html i input label li link main meta nav ol p section source "
  .. "span strong style summary table tbody td th thead title tr ul "

-- The name of the table or figure, if this is a cross-reference: [@fig-name](#fig-name).
local function referred_to(inline)
  local target = inline.t == "Link" and inline.target:match("^#(.+)")
  return target and pandoc.utils.stringify(inline) == "@" .. target and target:match("^%a+%-(.+)")
end

-- Leaves only what all three formats can hold. A report fetches nothing and runs nothing.
local function portable(blocks, parts)
  local function raw(element)
    local closes, tag = element.text:match("^<(/?)(%w+)")
    local name = " " .. (tag or "p"):lower() .. " "
    if EMBEDDED:find(name, 1, true) then
      if closes == "" then parts:insert({ kind = "unshown", what = "what needs a browser: <" .. tag .. ">" }) end
    elseif not LAYOUT:find(name, 1, true) then
      return { pandoc.Str(element.text) } -- no tag, but text such as <river>
    end
    return {}
  end
  local function content(element) return element.content end
  return blocks:walk({
    RawInline = raw,
    RawBlock = function(block) return List(raw(block)):map(pandoc.Para) end,
    Span = content,
    Div = content,
    Figure = function(figure) return figure.content .. figure.caption.long end,
    Code = function(code) return pandoc.Code(code.text) end,
    CodeBlock = function(code) return pandoc.CodeBlock(code.text) end,
    Link = function(link) -- Markdown cannot know the anchors of a report
      if referred_to(link) then return link end
      local outside = link.target:match("^https?://") or link.target:match("^mailto:")
      local words = link.content:walk({ Link = content }) -- an address among them is linked too
      return outside and pandoc.Link(words, link.target) or link.content
    end,
  })
end

local function spans(inlines)
  return inlines:map(function(inline)
    if referred_to(inline) then return { style = "ref", text = referred_to(inline) } end
    local is_gap = inline.t == "Space" or inline.t:match("Break$")
    local text = is_gap and " " or write({ pandoc.Plain({ inline }) }, "plain"):gsub("%s+$", "")
    return { style = ({ Emph = "emph", Strong = "strong" })[inline.t] or "plain", text = text }
  end)
end

local function picture(image)
  local width = image.attributes.width or (image.attributes.style or ""):match("^width: *([%w%%]+)")
  return {
    kind = "picture", address = image.src, title = image.title, width = width or "",
    alt = write({ pandoc.Plain(image.caption) }, "plain"):gsub("%s+$", ""),
    spans = spans(List({ table.unpack(image.caption) })),
  }
end

-- The formula in Typst; or nothing, and why not.
local function typeset(formula)
  local complaints, typst = pandoc.log.silence(function()
    return write({ pandoc.Plain({ formula }) }, "typst")
  end)
  if typst:sub(1, 1) == "$" then return (typst:gsub("%s+$", "")) end
  local said = pandoc.json.decode(pandoc.json.encode(complaints))[1] or {}
  return nil, (said.message or ""):match("unexpected [^\n]*") or "pandoc does not know this LaTeX"
end

-- On Windows, Lua opens a file by its name in the code page, and a user's folder may have accents.
local WORD_MATH = PANDOC_SCRIPT_FILE:gsub("markdown%.lua$", "word-math.lua")
local mend = dofile(pandoc.system.os == "mingw32" and pandoc.text.toencoding(WORD_MATH) or WORD_MATH)

local function for_word(formula)
  local mended = pandoc.Math(formula.mathtype, mend(formula.text))
  return mended.text ~= formula.text and typeset(mended) and mended or formula
end

-- In letters: the least width of each column, and the one at which nothing wraps.
local function column_widths(grid)
  local least, ideal = {}, {}
  for _, row in ipairs(List({ grid.headers }) .. grid.rows) do
    for column, cell in ipairs(row) do
      cell = pandoc.Blocks(cell):walk({
        Note = function() return {} end,
        Image = function() return pandoc.Str(("x"):rep(PICTURE)) end,
      })
      local text = pandoc.utils.stringify(cell)
      least[column] = least[column] or GAP
      ideal[column] = math.max(ideal[column] or 0, utf8.len(text) + GAP)
      for word in text:gmatch("%S+") do
        least[column] = math.max(least[column], math.min(utf8.len(word), PICTURE) + GAP)
      end
    end
  end
  return least, ideal
end

local function sum(numbers)
  local total = 0
  for _, number in ipairs(numbers) do total = total + number end
  return total
end

-- A table with its widths, and in parts that repeat its first column if it is too wide.
local function fitted(block)
  local whole = pandoc.utils.to_simple_table(block)
  local least, ideal = column_widths(whole)
  local function pick(row, columns) return columns:map(function(c) return row[c] or {} end) end
  local groups = List({ List({ 1 }) })
  for column = 2, #least do
    local last = groups[#groups]
    if #last > 1 and sum(pick(least, last)) + least[column] > LINE then groups:insert(List({ 1 })) end
    groups[#groups]:insert(column)
  end
  return groups:map(function(columns)
    local needed, wanted = sum(pick(least, columns)), sum(pick(ideal, columns))
    local share = math.max(0, math.min(1, (LINE - needed) / math.max(1, wanted - needed)))
    local part = pandoc.utils.from_simple_table(pandoc.SimpleTable(
      whole.caption,
      pick(whole.aligns, columns),
      columns:map(function(c) return (least[c] + share * (ideal[c] - least[c])) / LINE end),
      #whole.headers > 0 and pick(whole.headers, columns) or {},
      List(whole.rows):map(function(row) return pick(row, columns) end)
    ))
    part.attributes["custom-style"] = TABLE
    return part
  end)
end

local TAG = "\\tag%*?%s*{(.-)}"

local function formats(kind, block)
  local part = { kind = kind, pictures = List(), refs = List(), footnotes = List(), unset = List() }
  local blocks = pandoc.Blocks({ block }):walk({
    traverse = "topdown", -- so that a table is measured with its pictures
    -- A heading within a list or quotation starts no section.
    Header = function(header) return pandoc.Para({ pandoc.Strong(header.content) }) end,
    Table = function(grid) return grid.attributes["custom-style"] ~= TABLE and fitted(grid) or nil end,
    Math = function(formula)
      return pandoc.Math(formula.mathtype, (formula.text:gsub(TAG, "\\qquad\\text{(%1)}")))
    end,
    Image = function(image)
      local n, raw = #part.pictures, pandoc.RawInline
      part.pictures:insert(picture(image))
      return { raw("html", "<picture " .. n .. ">"), raw("typst", "#picture(" .. n .. ");"), raw("picture", n) }
    end,
    Link = function(link)
      if not referred_to(link) then return nil end
      local n, raw = #part.refs, pandoc.RawInline
      part.refs:insert({ style = "ref", text = referred_to(link) })
      return { raw("html", "<ref " .. n .. ">"), raw("typst", "#reference(" .. n .. ");"), raw("ref", n) }
    end,
  })
  -- PDF/UA wants a text alternative for every formula.
  local described = blocks:walk({ Math = function(formula)
    local typst, cause = typeset(formula)
    if not typst then part.unset:insert({ formula = formula.text, cause = cause }) end
    local alt = formula.text:gsub("%s+", " "):gsub('[\\"]', "\\%0")
    return pandoc.RawInline("typst", ('#described("%s", %s);'):format(alt, typst))
  end })
  -- pandoc would straighten this apostrophe, and Typst take it for an opening quote: (2001)’s.
  described = described:walk({ Str = function(word)
    local before, after = word.text:match("^(.*[%)%]])’(.*)")
    return before and { pandoc.Str(before), pandoc.RawInline("typst", "’"), pandoc.Str(after) }
  end })
  part.typst = write(described, "typst"):gsub("align%(center%)%[#table", "align(left)[#table")
  part.ast = write(blocks:walk({ Math = for_word }), "json")
  part.html = write(blocks:walk({ Note = function(note)
    part.footnotes:insert({ html = write(note.content, "html") })
    return pandoc.RawInline("html", "<footnote>")
  end }), "html")
  local n = 0
  described:walk({ Note = function(note)
    n = n + 1
    part.footnotes[n].typst = write(note.content, "typst")
  end })
  return part
end

-- One tag goes in the margin. Several stay beside their rows.
local function equation(formula)
  local bare, tags = formula.text:gsub(TAG, "")
  local tex = tags == 1 and bare or formula.text
  if tex:find("\\begin{align") then tex = tex:gsub(TAG, "&& \\text{(%1)}") end
  local part = formats("equation", pandoc.Para({ pandoc.Math("DisplayMath", tex) }))
  part.number = tags == 1 and formula.text:match(TAG) or ""
  return part
end

local function heading(header, parts)
  local below = pandoc.Blocks({}) -- what a line of the contents cannot hold
  local content = header.content:walk({
    traverse = "topdown",
    Link = function(link) return link.content end,
    Note = function(note) below:extend(note.content) return {} end,
    Image = function(image) below:insert(pandoc.Para({ image })) return {} end,
  })
  local text = write({ pandoc.Plain(content) }, "plain"):gsub("_(%b())", function(script)
    return script:sub(2, -2)
  end):gsub("%s+$", "")
  if text ~= "" then
    local part = holds(content, RICH) and formats("heading", pandoc.Plain(content)) or {}
    part.kind, part.level, part.text = "heading", header.level, text
    parts:insert(part)
  end
  return below
end

-- Equations and pictures stand alone, even when typed within a paragraph.
local function split(paragraph, parts)
  local run = List()
  local function close()
    if #run > 0 then parts:insert(formats("prose", pandoc.Para(run))) end
    run = List()
  end
  for _, inline in ipairs(paragraph.content) do
    local displayed = inline.t == "Math" and inline.mathtype == "DisplayMath"
    if displayed or inline.t == "Image" then
      close()
      parts:insert(displayed and equation(inline) or picture(inline))
    elseif #run > 0 or not (inline.t == "Space" or inline.t:match("Break$")) then
      run:insert(inline)
    end
  end
  close()
end

local function add(blocks, parts)
  for _, block in ipairs(blocks) do
    if block.t == "Header" then
      add(heading(block, parts), parts)
    elseif block.t == "Para" or block.t == "Plain" then
      split(block, parts)
    elseif block.t ~= "Table" then
      parts:insert(formats("prose", block))
    elseif holds(block, RICH) then
      for _, each in ipairs(fitted(block)) do parts:insert(formats("prose", each)) end
    else
      parts:insert({ kind = "table", html = write({ block }, "html") })
    end
  end
end

function Writer(document)
  return pandoc.json.encode(List(document.blocks):map(function(cell)
    local parts = List()
    add(portable(cell.content, parts), parts)
    return parts
  end))
end
