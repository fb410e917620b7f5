-- A pandoc reader and writer. In: a JSON list of Markdown texts. Out: for each, a list of
--   {kind: "heading", level, text}
--   {kind: "prose", html, typst, ast}
--   {kind: "equation", html, typst, ast, number}
--   {kind: "attachment", name, alt}

-- Jupyter's Markdown, less raw HTML, which only one of the three formats could show.
local DIALECT = table.concat({
  "markdown_strict-raw_html", "tex_math_dollars", "pipe_tables", "backtick_code_blocks",
  "intraword_underscores", "lists_without_preceding_blankline", "all_symbols_escapable",
  "space_in_atx_header", "strikeout", "startnum", "autolink_bare_uris", "smart",
}, "+")
local OPTIONS = { html_math_method = "mathml", wrap_text = "none" }

-- Jupyter also takes these environments as equations, with no dollar signs.
local function prepared(text)
  text = text:gsub("<!%-%-.-%-%->", "")
  for _, name in ipairs({ "equation%*?", "align%*?", "gather%*?" }) do
    local environment = "%$*%s*(\\begin{" .. name .. "}.-\\end{" .. name .. "})"
    text = text:gsub(environment .. "%s*%$%$", "%1"):gsub(environment, "\n$$%1$$")
  end
  return text .. "\n"
end

function Reader(input)
  return pandoc.Pandoc(pandoc.List(pandoc.json.decode(tostring(input))):map(function(text)
    return pandoc.Div(pandoc.read(prepared(text), DIALECT).blocks)
  end))
end

local function write(blocks, format)
  return pandoc.write(pandoc.Pandoc(blocks), format, OPTIONS)
end

-- A report fetches nothing, and Markdown cannot know the anchors of a report.
local SELF_CONTAINED = {
  -- A heading within a list or quotation starts no section.
  Header = function(header) return pandoc.Para({ pandoc.Strong(header.content) }) end,
  Image = function(image) return image.caption end,
  Link = function(link)
    if not (link.target:match("^https?://") or link.target:match("^mailto:")) then
      return link.content
    end
  end,
}

-- PDF/UA wants a text alternative for every formula.
local DESCRIBED = {
  Math = function(formula)
    local typeset = write({ pandoc.Plain({ formula }) }, "typst"):gsub("%s+$", "")
    if typeset:sub(1, 1) ~= "$" then error("This is not LaTeX that pandoc knows: " .. formula.text, 0) end
    local alt = formula.text:gsub("%s+", " "):gsub('[\\"]', "\\%0")
    return pandoc.RawInline("typst", ('#described("%s", %s);'):format(alt, typeset))
  end,
}

local function formats(kind, block)
  local blocks = pandoc.Blocks({ block }):walk(SELF_CONTAINED)
  return {
    kind = kind,
    html = write(blocks, "html"),
    typst = write(blocks:walk(DESCRIBED), "typst"),
    ast = write(blocks, "json"),
  }
end

local function equation(formula)
  local tag = "\\tag%*?%s*{(.-)}"
  local tex = formula.text:gsub(tag, "")
  local part = formats("equation", pandoc.Para({ pandoc.Math("DisplayMath", tex) }))
  part.number = formula.text:match(tag) or ""
  return part
end

local function standalone(inline)
  if inline.t == "Math" and inline.mathtype == "DisplayMath" then return equation(inline) end
  local name = inline.t == "Image" and inline.src:match("^attachment:(.+)")
  if name then
    name = name:gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end)
    return { kind = "attachment", name = name, alt = pandoc.utils.stringify(inline.caption) }
  end
end

-- Equations and pasted pictures stand alone, even when typed within a paragraph.
local function split(paragraph, parts)
  local run = pandoc.List()
  local function close()
    if #run > 0 then parts:insert(formats("prose", pandoc.Para(run))) end
    run = pandoc.List()
  end
  for _, inline in ipairs(paragraph.content) do
    local part = standalone(inline)
    if part then
      close()
      parts:insert(part)
    elseif #run > 0 or not (inline.t == "Space" or inline.t == "SoftBreak") then
      run:insert(inline)
    end
  end
  close()
end

function Writer(document)
  return pandoc.json.encode(pandoc.List(document.blocks):map(function(cell)
    local parts = pandoc.List()
    for _, block in ipairs(cell.content) do
      if block.t == "Header" then
        local text = write({ pandoc.Plain(block.content) }, "plain"):gsub("%s+$", "")
        if text ~= "" then parts:insert({ kind = "heading", level = block.level, text = text }) end
      elseif block.t == "Para" then
        split(block, parts)
      else
        parts:insert(formats("prose", block))
      end
    end
    return parts
  end))
end
