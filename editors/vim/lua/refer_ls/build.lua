-- :ReferBuild through the server, which has the editor's settings and shows problems as diagnostics.
local M = {}

local function report(problem, result)
  local failure = problem and problem.message or result.failure
  if failure and failure ~= vim.NIL then
    return vim.notify('refer-ls build: ' .. failure, vim.log.levels.WARN)
  end
  local name = vim.fn.fnamemodify(vim.uri_to_fname(result.output), ':~:.')
  vim.notify('refer-ls build: wrote ' .. name .. (#result.problems > 0 and ', with problems' or ''))
end

-- False if the server does not have this buffer.
function M.start(device)
  local params = { command = 'refer-ls.build', arguments = { vim.uri_from_bufnr(0), device } }
  if vim.fn.has('nvim-0.11') == 1 then
    local client = vim.lsp.get_clients({ bufnr = 0, name = 'refer_ls' })[1]
    return client ~= nil and client:request('workspace/executeCommand', params, report, 0)
  end
  for _, client in pairs(vim.lsp.buf_get_clients(0)) do
    if client.name == 'refer_ls' then
      return (client.request('workspace/executeCommand', params, report, 0))
    end
  end
  return false
end

return M
