-- Formats each division as a document of its own, so that every list has its own numbers and year suffixes.
function Pandoc(document)
  for number, division in ipairs(document.blocks) do
    local part = pandoc.Pandoc(division.content, document.meta)
    part.meta.csl = "style.csl"
    part.meta.bibliography = "works" .. number .. ".json"
    part.meta.nocite = part.blocks:remove().content
    document.blocks[number] = pandoc.Div(pandoc.utils.citeproc(part).blocks)
  end
  return document
end
