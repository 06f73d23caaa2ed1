-- :ReferCite through Neovim's own client, and whichever picker vim.ui.select is.
local M = {}

local is_modern = vim.fn.has('nvim-0.11') == 1

local function pick(place, words, records)
  if not vim.fn['refer_ls#cite#HasRecords'](words, records) then
    return
  end
  local options = { prompt = 'Cite:', kind = 'refer-ls', format_item = vim.fn['refer_ls#cite#Label'] }
  vim.ui.select(records, options, function(found)
    if found then
      vim.fn['refer_ls#cite#Insert'](place, found)
    end
  end)
end

local function own_client()
  for _, client in pairs(is_modern and vim.lsp.get_clients({ bufnr = 0 }) or vim.lsp.buf_get_clients(0)) do
    if client.name == 'refer_ls' then
      return client
    end
  end
end

-- False if the server does not have this buffer.
function M.start(place, words)
  local client = own_client()
  if not client then
    return false
  end
  local character = vim.lsp.util.character_offset(0, place.line, place.column, client.offset_encoding)
  local params = {
    textDocument = { uri = vim.uri_from_bufnr(0) },
    position = { line = place.line, character = character },
    query = words,
  }
  local function answered(problem, records)
    if problem then
      return vim.notify('refer-ls: ' .. problem.message, vim.log.levels.WARN)
    end
    pick(place, words, records or {})
  end
  if is_modern then
    return (client:request('refer-ls/search', params, answered, place.buffer))
  end
  return (client.request('refer-ls/search', params, answered, place.buffer))
end

return M
