-- A pandoc reader and writer. In: {citations, entries, style, language}, as JSON.
-- Out: {citations: [inlines], works: [{key, inlines, title, year, surnames}]}; or {key, fault}.

local List, stringify = pandoc.List, pandoc.utils.stringify

local function content(inline) return inline.content end

-- In Unicode where it can be: 10⁶, δ¹³C.
local function as_text(inline)
  local text = pandoc.write(pandoc.Pandoc({ pandoc.Plain({ inline }) }), "plain", { wrap_text = "none" })
  return pandoc.Str((text:gsub("%s+$", ""):gsub("[_^]%((.-)%)", "%1")))
end

-- A reference is a paragraph of the report, which has italics and bold and no more.
local PLAIN = { Cite = content, Span = content, Math = as_text, Subscript = as_text, Superscript = as_text }
PLAIN.RawInline = function(raw) return pandoc.Str(raw.text) end
for kind in ("Code Link SmallCaps Strikeout Underline"):gmatch("%a+") do
  PLAIN[kind] = function(inline) return pandoc.Str(stringify(inline)) end
end

-- Reference managers keep a title's italics as HTML tags.
local function with_tags(title)
  if not stringify(title):find("</%a+>") then return title end
  local html = pandoc.write(pandoc.Pandoc({ pandoc.Plain(pandoc.Inlines(title):walk(PLAIN)) }), "html")
  for tag in ("i em b sub sup"):gmatch("%a+") do html = html:gsub("&lt;(/?" .. tag .. ")&gt;", "<%1>") end
  return pandoc.utils.blocks_to_inlines(pandoc.read(html, "html+raw_html").blocks)
end

-- What EndNote writes as every entry's type.
local NO_GENRE = List({
  "Journal Article", "Book", "Book Section", "Edited Book", "Conference Paper",
  "Conference Proceedings", "Web Page", "Generic", "Unpublished Work",
})

local function reference(entry)
  local work = pandoc.read(entry.text, entry.format).meta.references[1]
  for name, value in pairs(entry.fields) do work[name] = value or nil end
  work.id, work.title = entry.key, work.title and with_tags(work.title)
  if NO_GENRE:includes(stringify(work.genre or "")) then work.genre = nil end
  return work
end

local function answer(job)
  local references, by_key = List(), {}
  for _, entry in ipairs(job.entries) do
    local is_read, work = pcall(reference, entry)
    if not is_read then return { key = entry.key, fault = tostring(work) } end
    references:insert(work)
    by_key[entry.key] = work
  end
  local paragraphs = List(job.citations):map(function(text)
    return pandoc.read(text, "markdown-example_lists-raw_html-raw_tex-tex_math_dollars").blocks[1]
  end)
  local meta = { references = references, csl = job.style, lang = job.language }
  local done, citations, works = pandoc.utils.citeproc(pandoc.Pandoc(paragraphs, meta)), List(), List()
  for number = 1, #paragraphs do
    citations:insert(done.blocks[number].content:walk({ Cite = content, Span = content }))
  end
  done:walk({ Div = function(entry)
    local work = by_key[entry.identifier:match("^ref%-(.+)")]
    if not work then return end
    works:insert({
      key = work.id,
      inlines = pandoc.utils.blocks_to_inlines(entry.content):walk(PLAIN),
      title = stringify(work.title or ""),
      year = stringify(work.issued or ""):match("%d%d%d%d") or "",
      surnames = List(work.author or work.editor or {}):map(function(name)
        return stringify(name.family or name.literal or "")
      end),
    })
  end })
  return { citations = citations, works = works }
end

function Reader(input)
  local json = pandoc.json.encode(answer(pandoc.json.decode(tostring(input), false)))
  return pandoc.Pandoc({ pandoc.RawBlock("json", json) })
end

function Writer(document) return document.blocks[1].text end
