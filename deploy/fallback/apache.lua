-- /etc/apache2/pathmend.lua
local TOKEN = "YOUR_TOKEN"
local PASSED_ON = { host = true, referer = true, ["user-agent"] = true }

-- Apache gives up when an error document fails, unless the status is back at 200.
function fixups(r)
  local held = r.subprocess_env["REDIRECT_PATHMEND_HEADERS"]
  if r.uri == "/.pathmend" then
    local uri = r.the_request:match("^%S+ (%S+)"):gsub("^%a+://[^/]*", "")
    held = ""
    for name, value in pairs(r:headers_in_table()) do
      if not PASSED_ON[name:lower()] then
        held = held .. name .. ":" .. value .. "\1"
        r.headers_in[name] = nil
      end
    end
    r.subprocess_env["PATHMEND_HEADERS"] = held
    r.subprocess_env["PATHMEND_URI"] = uri:sub(2)
    r.headers_in["Authorization"] = "Bearer " .. TOKEN
    r.headers_in["X-Original-URI"] = uri
    r.status = 200
  elseif held then
    -- No redirect: the app is asked for its own 404 page, as the visitor asked.
    r.subprocess_env["REDIRECT_PATHMEND_HEADERS"] = nil
    r.headers_in["Authorization"] = nil
    r.headers_in["X-Original-URI"] = nil
    for name, value in held:gmatch("([^:]+):([^\1]*)\1") do r.headers_in[name] = value end
    if r.status ~= 410 then r.status = 200 end
  end
  return apache2.DECLINED
end
