-- Acts as a user would on the open file, and prints what Neovim shows as JSON.
local function await(what, find)
  local found
  assert(vim.wait(60000, function()
    found = find()
    return found ~= nil
  end, 20), "no " .. what)
  return found
end

local function session()
  local finding = await("finding", function()
    return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })[1]
  end)

  assert(vim.fn.search([[event \zsdrain]]) > 0)
  vim.cmd("normal K")
  local hover = await("hover", function()
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      if vim.api.nvim_win_get_config(window).relative ~= "" then
        return vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true)
      end
    end
  end)

  if vim.lsp.buf.format then
    vim.lsp.buf.format({ timeout_ms = 60000 })
  else
    vim.lsp.buf.formatting_sync(nil, 60000)
  end
  return {
    filetype = vim.bo.filetype,
    finding = { code = finding.code, line = finding.lnum, message = finding.message },
    hover = table.concat(hover, "\n"),
    formatted = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n") .. "\n",
  }
end

local succeeded, result = pcall(session)
io.stdout:write(vim.json.encode(result))
vim.cmd(succeeded and "qa!" or "cquit")
