-- Carries out the plan in $PLAN in the current buffer, and writes what it sees to $RESULT.
local plan = vim.json.decode(vim.env.PLAN)

local function finish(result)
  vim.fn.writefile({ vim.json.encode(result) }, vim.env.RESULT)
  vim.cmd('qall!')
end

-- Typed keys are read only by the main loop, so waiting has to return to it.
local function wait(what, condition)
  local deadline = os.time() + 90
  while not condition() do
    assert(os.time() < deadline, 'no ' .. what .. ': ' .. vim.fn.getline('.') .. vim.fn.execute('messages'))
    coroutine.yield()
  end
  return condition()
end

local function wait_for_server()
  wait('diagnostics', function()
    return #vim.diagnostic.get(0) > 0
  end)
end

local function floating_text()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= '' then
      return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true), '\n')
    end
  end
end

local actions = {}

function actions.diagnostics()
  wait_for_server()
  return vim.tbl_map(function(each)
    return { each.lnum + 1, vim.fn.getline(each.lnum + 1):sub(each.col + 1, each.end_col), each.message }
  end, vim.diagnostic.get(0))
end

function actions.hover()
  wait_for_server()
  vim.fn.cursor(plan.line, 1)
  vim.lsp.buf.hover()
  return wait('hover', floating_text)
end

function actions.complete()
  wait_for_server()
  vim.o.completeopt = 'menuone,noselect'
  vim.fn.cursor(plan.line, 1)
  vim.api.nvim_input('i' .. ('<Right>'):rep(plan.column) .. plan.typed .. '<C-x><C-o>')
  wait('menu', function()
    return vim.fn.pumvisible() == 1
  end)
  local menu = vim.tbl_map(function(entry)
    return entry.abbr .. ' ' .. entry.menu
  end, vim.fn.complete_info().items)
  vim.api.nvim_input('<C-n>' .. (plan.accept or '<C-y>') .. '<Esc>')
  wait('normal mode', function()
    return vim.fn.mode() == 'n'
  end)
  return { menu = menu, lines = vim.fn.getline(1, '$') }
end

function actions.fix()
  wait_for_server()
  vim.fn.cursor(plan.line, 1)
  vim.ui.select = function(choices, _, choose)
    choose(choices[1], 1)
  end
  vim.lsp.buf.code_action()
  wait('change', function()
    return vim.bo.modified
  end)
  return vim.fn.getline(plan.line)
end

function actions.lens()
  wait_for_server()
  vim.lsp.codelens.refresh()
  wait('lenses', function()
    return #vim.lsp.codelens.get(vim.api.nvim_get_current_buf()) > 0
  end)
  vim.fn.cursor(plan.line, 1)
  vim.lsp.codelens.run()
  return vim.tbl_map(function(entry)
    return { vim.fn.fnamemodify(vim.fn.bufname(entry.bufnr), ':t'), entry.lnum }
  end, vim.fn.getqflist())
end

function actions.evaluate()
  vim.tbl_map(vim.cmd, plan.commands)
  return vim.fn.eval(plan.expression)
end

local run = coroutine.create(actions[plan.action])

local function resume()
  local is_well, result = coroutine.resume(run)
  if not is_well then
    finish({ error = result })
  elseif coroutine.status(run) == 'dead' then
    finish({ value = result })
  else
    vim.defer_fn(resume, 20)
  end
end

vim.schedule(resume)
