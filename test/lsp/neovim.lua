-- Uses bashlint as a person at the keyboard does, and prints what Neovim then holds. Needs Neovim 0.7 or later.
local function wait(holds)
  assert(vim.wait(100000, holds, 20), "timed out")
end

local function session()
  vim.cmd("edit lib/b.sh")
  local buffer = vim.api.nvim_get_current_buf()
  local config = { name = "bashlint", cmd = { vim.env.NODE, vim.env.BASHLINT, "--lsp" }, root_dir = vim.fn.getcwd() }
  local id = (vim.lsp.start or vim.lsp.start_client)(config)
  vim.lsp.buf_attach_client(buffer, id)
  local function findings(count)
    wait(function() return #vim.diagnostic.get(buffer) == count end)
    return vim.tbl_map(function(found)
      local line = vim.api.nvim_buf_get_lines(buffer, found.lnum, found.lnum + 1, true)[1]
      return found.code .. ": " .. line:sub(found.col + 1, found.end_col)
    end, vim.diagnostic.get(buffer))
  end
  local seen = { opened = findings(1) }

  vim.api.nvim_buf_set_lines(buffer, 3, 3, true, { '  echo "😀"; set -x' })
  seen.edited = findings(2)

  vim.api.nvim_win_set_cursor(0, { 4, 17 })
  vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      if options.format_item(item):find("^Suppress") then return choose(item) end
    end
  end
  vim.lsp.buf.code_action()
  seen.suppressed = findings(1)

  vim.api.nvim_win_set_cursor(0, { 3, 3 })
  vim.lsp.buf.definition()
  wait(function() return vim.api.nvim_get_current_buf() ~= buffer end)
  seen.definition = vim.fn.expand("%:t") .. ":" .. vim.fn.line(".")

  vim.api.nvim_set_current_buf(buffer)
  vim.api.nvim_win_set_cursor(0, { 3, 3 })
  vim.lsp.buf.rename("a::first")
  wait(function() return vim.fn.search("a::first", "n") > 0 end)
  vim.cmd("silent wall")
  return seen
end

local worked, result = pcall(session)
io.stdout:write(vim.json.encode(worked and result or { error = result }))
vim.cmd("qall!")
