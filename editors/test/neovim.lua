-- Neovim's own client mends a grammar through the server. lrbuild/tests/cli/lsp/editors.rs runs this.
local PATIENCE = 120000

local function wait_for(what, condition)
  assert(vim.wait(PATIENCE, condition, 20), "waited in vain for " .. what)
end

local function messages()
  return table.concat(vim.tbl_map(function(it) return it.message end, vim.diagnostic.get(0)), "\n")
end

local function go_to(pattern)
  vim.api.nvim_win_set_cursor(0, { 1, 0 })
  assert(vim.fn.search(pattern) > 0, pattern)
end

local function ask(method, more)
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  local client = (vim.lsp.get_clients or vim.lsp.get_active_clients)()[1]
  params.position = vim.lsp.util.make_position_params(0, client.offset_encoding).position
  params.range = { start = params.position, ["end"] = params.position }
  local answers = vim.lsp.buf_request_sync(0, "textDocument/" .. method, vim.tbl_extend("force", params, more or {}), PATIENCE)
  local _, answer = next(answers)
  assert(answer.result, method .. ": " .. vim.inspect(answer))
  return answer.result, client.offset_encoding
end

local function apply_first_fix()
  local actions, encoding = ask("codeAction", { context = { diagnostics = {} } })
  vim.lsp.util.apply_workspace_edit(actions[1].edit, encoding)
end

local function run()
  -- The manual has two set-ups. This takes the one that it gives for this version of Neovim.
  dofile(vim.lsp.enable and "set-up.lua" or "older-set-up.lua")
  vim.cmd("edit a\\ b/sum.lr")
  assert(vim.bo.fileformat == "dos")

  wait_for("the unknown name", function() return messages():find("Nubmer") end)
  local fault = vim.diagnostic.get(0)[1]
  assert(vim.fn.getline(fault.lnum + 1):sub(fault.col + 1, fault.end_col) == "Nubmer", vim.inspect(fault))
  go_to("Nubmer")
  assert(vim.inspect((ask("completion"))):find('"Number"'))
  apply_first_fix()

  wait_for("the conflict", function() return messages():find("conflict") end)
  go_to("Number")
  assert(ask("hover").contents.value:find("Ziffern 😀"))
  assert(vim.uri_to_fname(ask("definition")[1].uri):find("a b/wörter.lr$"))
  go_to('Sum "')
  apply_first_fix()
  wait_for("a sound grammar", function() return messages() == "" end)

  go_to("Sum,")
  vim.lsp.util.apply_workspace_edit(ask("rename", { newName = "Größe" }))
  local edits, encoding = ask("formatting", { options = { tabSize = 4, insertSpaces = true } })
  vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), encoding)
  assert(vim.inspect((ask("documentSymbol"))):find("Größe"))
  assert(#ask("formatting", { options = { tabSize = 4, insertSpaces = true } }) == 0)
  vim.cmd("write")
end

local is_fine, why = xpcall(run, debug.traceback)
io.stderr:write(is_fine and "" or why .. "\n")
vim.cmd(is_fine and "qall!" or "cquit")
