-- Posts the form in the file that is named after "--".
function init(args)
  wrk.method = "POST"
  wrk.headers["Content-Type"] = "application/x-www-form-urlencoded"
  wrk.body = io.open(args[1]):read("*a")
end
