-- Tells an ontology in an OWL format from other files with the same extension, and sets its buffer up.

local client = require("dlsp.client")

local M = {}

---@alias dlsp.Format "turtle"|"manchester"|"functional"|"obo"|"rdfXml"|"owlXml"

---@type table<string, dlsp.Format|true> True where the text tells.
local BY_EXTENSION = {
  ttl = "turtle",
  nt = "turtle",
  n3 = "turtle",
  omn = "manchester",
  ofn = "functional",
  obo = "obo",
  owx = "owlXml",
  owl = true,
  rdf = true,
  xml = true,
}

local FILETYPES =
  { turtle = "turtle", manchester = "omn", functional = "ofn", obo = "obo", rdfXml = "xml", owlXml = "xml" }

---What Neovim guesses when such a file starts with a comment.
local GUESSES = { "", "conf", "teraterm" }

---What RDF has only if it describes classes or properties.
local SCHEMA = [[\v\C%(%(owl|rdfs|rdf-schema)[:#;]|\<)%(Ontology|Class)>|sub%(Class|Property)Of|]]
  .. [[%(Object|Datatype)Property]]

local HEAD_LINES = 500

---@param buffer integer
---@param extension string
---@return dlsp.Format?
local function by_content(buffer, extension)
  local lines = vim.api.nvim_buf_get_lines(buffer, 0, HEAD_LINES, false)
  local head = table.concat(lines, "\n"):sub(1, 65536)
  -- An IRI in angle brackets is no tag.
  local tag = head:find("^%s*<") and head:gsub("<!%-%-.-%-%->", ""):match("<([^!?][^%s>]*)") or ""
  local root = tag:match("^[%w_.-]+:([%w_.-]+)/?$") or tag:match("^([%w_.-]+)/?$")
  if root == "Ontology" then
    return head:find("www.w3.org/2002/07/owl", 1, true) and "owlXml" or nil
  elseif root then
    return (root == "RDF" or extension ~= "xml") and "rdfXml" or nil
  elseif extension ~= "owl" then
    return nil
  end
  local first = vim.iter(lines):find(function(line)
    return line:find("^%s*[^%s#!]") ~= nil
  end) or ""
  local word, mark = first:match("^%s*([%w-]+)%s*([(:])")
  if word == "Prefix" or word == "Ontology" then
    return mark == "(" and "functional" or "manchester"
  end
  return word == "format-version" and "obo" or "turtle"
end

---@param buffer integer
---@return dlsp.Format? format Nil for RDF that is mere data, for other XML, and for any other file.
local function detect(buffer)
  local extension = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":e"):lower()
  local format = BY_EXTENSION[extension]
  if format == true then
    format = by_content(buffer, extension)
  end
  local function has_schema()
    return vim.fn.search(SCHEMA, "cnw", 0, 1000) > 0
  end
  if (format == "turtle" or format == "rdfXml") and not vim.api.nvim_buf_call(buffer, has_schema) then
    return nil
  end
  return format
end

---The file type and the highlighting of Neovim or another plugin stay, where there are any.
---@param buffer integer
---@param format dlsp.Format
local function dress(buffer, format)
  local options = vim.bo[buffer]
  if vim.list_contains(GUESSES, options.filetype) then
    options.filetype = FILETYPES[format]
  end
  local has_syntax = #vim.api.nvim_get_runtime_file(("syntax/%s.{vim,lua}"):format(options.filetype), false) > 0
  if FILETYPES[format] ~= "xml" and not has_syntax and not vim.b[buffer].ts_highlight and vim.g.syntax_on then
    options.syntax = "dlsp_" .. format
  end
  if options.commentstring == "" then
    options.commentstring = format == "obo" and "! %s" or "# %s"
  end
end

---Attaches the server to an ontology, or detaches it if the format is turned off.
---@param buffer integer
function M.consider(buffer)
  local format = vim.bo[buffer].buftype == "" and detect(buffer)
  if not format then
    return
  elseif vim.tbl_get(client.options.settings, "formats", format) == false then
    return client.detach(buffer)
  end
  dress(buffer, format)
  if not client.state(buffer) then
    vim.api.nvim_buf_call(buffer, require("dlsp.buffer").set_up)
  end
end

return M
