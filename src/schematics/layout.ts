/** The first layout of a project, with styles for the default theme's classes. */
export const LAYOUT = `<!doctype html>
<html lang="<%= s.value('#locale') %>">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title><%= it.title %></title>
    <style>
      body { font: 1rem/1.5 system-ui, sans-serif; max-width: 44rem; margin: 2rem auto; padding: 0 1rem; }
      input, select, textarea, button { font: inherit; padding: 0.3rem 0.6rem; }
      table { border-collapse: collapse; width: 100%; }
      th, td { border-bottom: 1px solid #ccc; padding: 0.4rem; text-align: left; }
      dt, label, legend { font-weight: 600; }
      .field { margin-bottom: 1rem; }
      .field:not(.field-checkbox) > label { display: block; }
      .field-error, .errorMessage, .error-summary a { color: #b00020; }
      .error-summary { border: 3px solid #b00020; padding: 0 1rem; margin-bottom: 1rem; }
      .actionMessage ul { background: #e6f4ea; list-style: none; padding: 0.6rem 1rem; }
    </style>
  </head>
  <body>
    <main>
      <h1><%= it.title %></h1>
      <%= s.actionmessage() %>
      <%= s.errorSummary() %>
      <%~ it.body %>
    </main>
  </body>
</html>
`;
