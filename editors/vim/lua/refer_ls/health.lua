-- :checkhealth refer_ls
local M = {}

-- The module and its functions were renamed after Neovim 0.7.
local health = vim.health or require('health')
local start = health.start or health.report_start
local ok = health.ok or health.report_ok
local info = health.info or health.report_info
local warn = health.warn or health.report_warn
local fail = health.error or health.report_error

local function check_command()
  local command = vim.fn['refer_ls#Command']()
  if type(command) ~= 'table' or #command == 0 then
    return fail('g:refer_ls_command is not a list of words', { "Write it as ['/path/to/refer-ls']." })
  end
  if vim.fn.executable(command[1]) == 0 then
    local advice = { 'Install the Python package refer-ls, or name the program in g:refer_ls_command.' }
    return fail(command[1] .. ' is not installed, or not on the PATH', advice)
  end
  local answer = vim.trim(vim.fn.system(vim.list_extend(command, { '--version' })))
  if vim.v.shell_error ~= 0 then
    return fail(command[1] .. ' does not run: ' .. answer, { 'It needs Python 3.11 or later.' })
  end
  ok(answer .. ' at ' .. vim.fn.exepath(command[1]))
end

local function check_clients()
  local is_running = false
  for _, client in pairs((vim.lsp.get_clients or vim.lsp.get_active_clients)()) do
    if client.name == 'refer_ls' then
      is_running = true
      ok('Running in ' .. tostring(client.config.root_dir))
    end
  end
  if vim.g.refer_ls_autostart == 0 or vim.g.refer_ls_autostart == false then
    info('g:refer_ls_autostart is off, so the start is left to you or to ALE')
  elseif not is_running then
    info('Not running. It starts with a file of the type nroff, groff or refer')
  end
end

local function check_typesetting()
  for _, program in ipairs({ 'groff', 'gropdf' }) do
    if vim.fn.executable(program) == 1 then
      ok(program .. ' at ' .. vim.fn.exepath(program))
    else
      warn(program .. ' is not on the PATH', { 'Install all of groff for :ReferBuild. Citing works without it.' })
    end
  end
end

function M.check()
  start('The server')
  check_command()
  check_clients()
  start('Typesetting')
  check_typesetting()
end

return M
