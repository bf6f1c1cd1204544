// Checks a request against Google's discovery documents: its path, parameters, selected fields and body.

const methodsOf = (node) => [
  ...Object.values(node.methods ?? {}),
  ...Object.values(node.resources ?? {}).flatMap(methodsOf),
];

function resolved(document, schema) {
  const inner = schema?.items ?? schema;
  return inner?.$ref ? document.schemas[inner.$ref] : inner;
}

function unknownFields(document, schema, selection) {
  const [stack, unknown] = [[resolved(document, schema)], []];
  let last;
  for (const token of selection.match(/[\w/]+|[()]/g)) {
    if (token === "(") stack.push(last);
    else if (token === ")") stack.pop();
    else last = token.split("/").reduce((it, name) => resolved(document, it?.properties?.[name]), stack.at(-1));
    if (!last) unknown.push(`selects ${token}`);
  }
  return unknown;
}

function unknownProperties(document, schema, body) {
  const { properties } = resolved(document, schema) ?? {};
  return Object.keys(body ?? {})
    .filter((name) => !properties?.[name])
    .map((name) => `sends ${name}`);
}

function isValid(parameter, value) {
  const shape = { boolean: /^(true|false)$/, integer: /^\d+$/ }[parameter?.type] ?? /^/;
  return parameter && shape.test(value) && (parameter.enum?.includes(value) ?? true);
}

/** Adds the method that the request is to `used`. */
export function problemsOf(documents, request, used) {
  // The address of a resumable session is the server's own, and in no document.
  if (request.query.upload_id) return [];
  const all = documents.flatMap((document) =>
    methodsOf(document).flatMap((method) => {
      const paths = [
        `/${document.servicePath}${method.path}`,
        ...Object.values(method.mediaUpload?.protocols ?? {}).map((it) => it.path),
      ];
      return paths.map((path) => ({ document, method, path }));
    }),
  );
  const fits = ({ method, path }) =>
    method.httpMethod === request.method && new RegExp(`^${path.replace(/\{\w+\}/g, "[^/]+")}$`).test(request.path);
  const found = all.find((it) => fits(it) && it.path === request.path) ?? all.find(fits);
  if (!found) return [`${request.method} ${request.path} is no method`];
  const { document, method } = found;
  used.add(method.id);
  const parameters = { ...document.parameters, ...method.parameters };
  if (method.supportsMediaDownload) parameters.alt = { enum: ["json", "media"] };
  if (method.supportsMediaUpload) parameters.uploadType = { enum: ["media", "multipart", "resumable"] };
  return [
    ...Object.entries(request.query)
      .filter(([name, value]) => !isValid(parameters[name], value))
      .map(([name, value]) => `takes no ${name}=${value}`),
    ...(request.query.fields ? unknownFields(document, method.response, request.query.fields) : []),
    ...unknownProperties(document, method.request, request.body),
  ].map((problem) => `${document.version} ${method.id} ${problem}`);
}
