-- The same formula in LaTeX whose Word equation LibreOffice also draws. It shows "¿" for a script
-- on a lone bracket, a bracket with no twin, a point of alignment, or a sign that lacks an operand.

local NOTHING = "\\text{\u{200b}}"
local SIGNS = " le leq ge geq lt gt ne neq approx times cdot div pm equiv sim to in "

local function text(words) return "\\text{" .. words .. "}" end

local function is_sized(command)
  return command == "\\left" or command == "\\right" or command:match("^\\[Bb]ig")
end

local function brackets(tex)
  for _, pair in ipairs({ "%b()", "%b[]" }) do
    tex = tex:gsub("(\\?%a*)(" .. pair .. ")(%s*[_^]?)", function(before, group, after)
      local open, close = group:sub(1, 1), group:sub(-1)
      if after:match("[_^]") and not is_sized(before) then
        open, close = "\\left" .. open, "\\right" .. close
      end
      return before .. open .. brackets(group:sub(2, -2)) .. close .. after
    end)
  end
  return tex
end

local function as_text(tex, characters)
  return (tex:gsub("(\\?%a*)(" .. characters .. ")", function(before, character)
    if before ~= "\\" and not is_sized(before) then return before .. text(character) end
  end))
end

local function is_sign(token)
  return token and (token:match("^[=<>+/^_-]$") or SIGNS:find(" " .. token:sub(2) .. " ", 1, true))
end

local function with_operands(cell)
  local first = cell:match("^%s*(\\%a+)") or cell:match("^%s*([^%s+-])")
  local last = cell:match("(\\%a+)%s*$") or cell:match("(%S)%s*$")
  return ((is_sign(first) or not last) and NOTHING or "") .. cell .. (is_sign(last) and NOTHING or "")
end

local function as_array(name, rows)
  if rows:find("\\begin") or not (name:find("align") or name == "split" or name == "eqnarray") then
    return nil
  end
  rows = (rows:gsub("^%s*{%d}", ""):gsub("\\\\%s*$", "") .. "\\\\"):gsub("(.-)\\\\", function(row)
    local left, right = row:match("^([^&]*)&?(.*)$")
    return with_operands(left) .. "&" .. with_operands((right:gsub("&", text("\u{2003}")))) .. "\\\\"
  end)
  -- Columns set right and left would be read as an alignment again.
  return "\\begin{array}{ll}" .. rows:sub(1, -3) .. "\\end{array}"
end

return function(tex)
  local words = {} -- what is already text sits this out
  tex = tex:gsub("\\text%a*%b{}", function(each) words[#words + 1] = each return "\0" end)
  tex = tex:gsub("\\bar%s*(%b{})", "\\overline%1"):gsub("\\bar%s+(%w)", "\\overline{%1}")
    :gsub("\\bar%s*(\\%a+%b{})", "\\overline{%1}"):gsub("\\bar%s*(\\%a+)", "\\overline{%1}")
    :gsub("\\qquad", text("\u{2003}\u{2003}")):gsub("\\quad", text("\u{2003}"))
    :gsub("([_^])%*", "%1{" .. text("*") .. "}"):gsub("([_^]){%*}", "%1{" .. text("*") .. "}")
  local unpaired = tex:gsub("%b()", ""):gsub("%b[]", ""):find("[][()]")
  tex = unpaired and as_text(tex, "[][()]") or brackets(tex)
  if not tex:find("{array}") then tex = as_text(tex:gsub("\\mid%f[%A]", "|"):gsub("\\vert%f[%A]", "|"), "|") end
  tex = with_operands(tex:gsub("\\begin{(%a+)%*?}(.-)\\end{%1%*?}", as_array))
  local n = 0
  return (tex:gsub("\0", function() n = n + 1 return words[n] end))
end
