-- A pandoc reader, which answers in JSON. In: {citations, bibliography, style, language}.
-- Out: {known, citations: [{keys, markdown}], works: [{inlines, title, year}]}, or {fault}.

local stringify = pandoc.utils.stringify
local UNWRAPPED = {
  Cite = function(cite) return cite.content end,
  Span = function(span) return span.content end,
}

-- A reference is a paragraph of the report, which has italics and bold and no more.
local function as_text(inline) return pandoc.Str(stringify(inline)) end
local PLAIN = {
  Span = UNWRAPPED.Span,
  Math = function(formula) return pandoc.Str((formula.text:gsub("[_^{}\\]", ""))) end,
}
for kind in ("Code Link RawInline SmallCaps Subscript Superscript Underline"):gmatch("%a+") do
  PLAIN[kind] = as_text
end

local function markdown(inlines)
  local document = pandoc.Pandoc({ pandoc.Plain(inlines) }):walk(UNWRAPPED)
  return (pandoc.write(document, "gfm", { wrap_text = "none" }):gsub("%s+$", ""))
end

-- Titles taken for English are put in small letters, which would lose "Atlantic" and "Salmo".
local function as_typed(bibtex)
  return (bibtex:gsub("(@%s*%a+%s*{[^,={}]+,)", "%1 langid = {latin},"))
end

local function cite(job, references)
  local paragraphs, answer = pandoc.List(), { citations = {}, works = {}, known = {} }
  local by_key = {}
  for _, reference in ipairs(references) do
    by_key[stringify(reference.id)] = reference
    table.insert(answer.known, stringify(reference.id))
  end
  local is_complete = true
  for _, text in ipairs(job.citations) do
    local paragraph, keys = pandoc.read(text, "markdown-example_lists").blocks[1], {}
    paragraph:walk({ Cite = function(each)
      for _, citation in ipairs(each.citations) do
        table.insert(keys, citation.id)
        is_complete = is_complete and by_key[citation.id] ~= nil
      end
    end })
    paragraphs:insert(paragraph)
    table.insert(answer.citations, { keys = keys, markdown = text })
  end
  if not is_complete then return answer end

  local meta = { references = references, csl = job.style, lang = job.language }
  local done = pandoc.utils.citeproc(pandoc.Pandoc(paragraphs, meta))
  for number, citation in ipairs(answer.citations) do
    citation.markdown = markdown(done.blocks[number].content)
  end
  done:walk({ Div = function(entry)
    local reference = by_key[entry.identifier:match("^ref%-(.+)")]
    if not reference then return end
    table.insert(answer.works, {
      inlines = pandoc.utils.blocks_to_inlines(entry.content):walk(PLAIN),
      title = stringify(reference.title or ""),
      year = stringify(reference.issued or ""):sub(1, 4),
    })
  end })
  return answer
end

function Reader(input)
  local job = pandoc.json.decode(tostring(input))
  local is_read, read = pcall(pandoc.read, as_typed(job.bibliography), "biblatex")
  local answer = is_read and cite(job, read.meta.references or {}) or { fault = tostring(read) }
  return pandoc.Pandoc({ pandoc.RawBlock("plain", pandoc.json.encode(answer)) })
end
