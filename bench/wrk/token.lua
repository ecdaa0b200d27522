-- Fetches the form, then posts it with its token. wrk keeps state by thread, so run one connection each.
local fields, cookie, token

function init(args)
  fields = io.open(args[1]):read("*a")
end

function request()
  if not token then return wrk.format("GET", "/form", { Cookie = cookie }) end
  local headers = { Cookie = cookie, ["Content-Type"] = "application/x-www-form-urlencoded" }
  return wrk.format("POST", "/submit", headers, fields .. "&struts.token.name=token&token=" .. token)
end

function response(status, headers, body)
  cookie = headers["set-cookie"] and headers["set-cookie"]:match("^[^;]+") or cookie
  token = status == 200 and body:match('name="token" value="([^"]+)"') or nil
end
