-- Types a mistake, takes its quick fix, hovers, and follows a continuation class.
local function say(text) io.stdout:write(text, "\n") end
local function await(holds) assert(vim.wait(60000, holds, 10), "the server did not answer") end
local function ask(method, params)
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000)))
  return answer.result
end

local clients = vim.lsp.get_clients or vim.lsp.get_active_clients
await(function() return clients()[1] and clients()[1].initialized end)
local encoding = clients()[1].offset_encoding
local function at(line, byte)
  vim.api.nvim_win_set_cursor(0, { line, byte })
  return vim.lsp.util.make_position_params(0, encoding)
end

vim.api.nvim_buf_set_lines(0, 1, 1, false, { "𐌰x Nubmer ;" })
await(function() return #vim.diagnostic.get(0) > 0 end)
local mistake = vim.diagnostic.get(0)[1]
say(vim.fn.getline(mistake.lnum + 1):sub(mistake.col + 1, mistake.end_col) .. ": " .. mistake.message)

local params = at(2, mistake.col)
params.range, params.context = { start = params.position, ["end"] = params.position }, { diagnostics = {} }
vim.lsp.util.apply_workspace_edit(ask("codeAction", params)[1].edit, encoding)
await(function() return #vim.diagnostic.get(0) == 0 end)
say(vim.fn.getline(2))
say(ask("hover", at(2, 0)).contents.value)

at(2, mistake.col)
vim.lsp.buf.definition()
await(function() return vim.fn.expand("%:t") == "root.lexc" end)
say(vim.fn.getline("."))
vim.cmd("qall!")
