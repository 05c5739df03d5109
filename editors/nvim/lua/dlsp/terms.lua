-- Finding a term, and adding one.

local client = require("dlsp.client")

local M = {}

---@class dlsp.Term
---@field iri string
---@field kind dlsp.Kind
---@field label string
---@field id string
---@field synonym? string
---@field deprecated boolean
---@field location? lsp.Location

local THING = { iri = "http://www.w3.org/2002/07/owl#Thing", label = "⊤" }

---Whose range of ids the user chose last.
---@type string?
local chosen_owner

---@param given string?
---@param prompt string
---@param use fun(text: string)
local function given_or_asked(given, prompt, use)
  if given then
    return use(given)
  end
  vim.ui.input({ prompt = prompt }, function(text)
    if text and vim.trim(text) ~= "" then
      use(text)
    end
  end)
end

---@param term dlsp.Term
---@return string
local function describe(term)
  local id = term.label:find(term.id, 1, true) and "" or "  " .. term.id
  local synonym = term.synonym and ("  “%s”"):format(term.synonym) or ""
  return ((term.label .. id .. synonym .. (term.deprecated and "  (deprecated)" or "")):gsub("%c", " "))
end

---@param buffer integer
---@param query string? Asked for if it is nil.
---@param on_choice fun(term: dlsp.Term)
function M.pick(buffer, query, on_choice)
  given_or_asked(query, "Label, synonym or id: ", function(text)
    local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) }, query = text }
    client.request(buffer, "dlsp/terms", params, function(terms)
      if #terms == 0 then
        return vim.notify(("No term matches %q."):format(text))
      elseif #terms == 1 then
        return on_choice(terms[1])
      end
      vim.ui.select(terms, { prompt = "Terms", format_item = describe }, function(term)
        return term and on_choice(term)
      end)
    end)
  end)
end

---@param buffer integer
---@param iri string
local function go_to(buffer, iri)
  local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) }, query = iri }
  client.request(buffer, "dlsp/terms", params, function(terms)
    local term = vim.iter(terms):find(function(found)
      return found.iri == iri
    end)
    if term and term.location and vim.fn.win_gotoid(vim.fn.bufwinid(buffer)) == 1 then
      vim.lsp.util.show_document(term.location, client.encoding(buffer), { focus = true })
    end
  end)
end

---@param buffer integer
---@param params table Those of `dlsp/newSubclass`.
local function write(buffer, params)
  client.request(buffer, "dlsp/newSubclass", params, function(answer)
    if answer.edit then
      vim.lsp.util.apply_workspace_edit(answer.edit, client.encoding(buffer))
      return go_to(buffer, answer.iri)
    end
    vim.ui.select(answer.owners, { prompt = "Whose range of ids?" }, function(owner)
      chosen_owner = owner
      return owner and write(buffer, vim.tbl_extend("force", params, { owner = owner }))
    end)
  end)
end

---@param buffer integer
---@param parent { iri: string, label: string }
---@param label? string Asked for if it is nil.
function M.new_subclass(buffer, parent, label)
  given_or_asked(label, ("Label of the new subclass of %s: "):format(parent.label), function(text)
    vim.ui.input({ prompt = "Definition, or nothing: " }, function(definition)
      local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) }, parent = parent.iri, label = text }
      params.definition, params.owner = definition, chosen_owner or client.options.settings.idOwner
      return definition and write(buffer, params)
    end)
  end)
end

---@param label? string
function M.new_subclass_at_cursor(label)
  local buffer = vim.api.nvim_get_current_buf()
  local place = vim.lsp.util.make_position_params(0, client.encoding(buffer))
  client.request(buffer, "dlsp/path", vim.tbl_extend("error", place, { stated = true }), function(found)
    M.new_subclass(buffer, found and found.kind == "concept" and found or THING, label)
  end)
end

return M
