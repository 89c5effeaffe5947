import { isBuiltin } from "node:module";

/** What Node has and a browser's worker lacks. */
const NODE_GLOBALS =
  "Buffer process require module exports global setImmediate clearImmediate __dirname __filename".split(" ");

/** An ESLint rule for the code that must run without Node. It reaches the machine through a `Host`. */
export const noNode = {
  meta: {
    messages: {
      node: '{{what}} needs Node. Use the Host that is passed in, or "#bytes" and "#path".',
    },
  },
  create(context) {
    const report = (node, what) => context.report({ node, messageId: "node", data: { what } });
    function checkSource({ source, importKind }) {
      const name = source?.value;
      if (typeof name !== "string") return;
      const isNative = name === "sharp" && importKind !== "type";
      if (isNative || name.startsWith("node:") || isBuiltin(name) || /(?:^|\/)node\/[^/]+\.ts$/.test(name))
        report(source, `"${name}"`);
    }
    return {
      ImportDeclaration: checkSource,
      ImportExpression: checkSource,
      ExportAllDeclaration: checkSource,
      ExportNamedDeclaration: checkSource,
      "MetaProperty[meta.name='import']": (node) => report(node, "import.meta"),
      "TSQualifiedName[left.name='NodeJS']": (node) => report(node, "The namespace NodeJS"),
      "MemberExpression[object.name='globalThis']"(node) {
        const name = node.property.name ?? node.property.value;
        if (NODE_GLOBALS.includes(name)) report(node, name);
      },
      "Program:exit"(program) {
        const scope = context.sourceCode.getScope(program);
        const references = [...scope.through, ...scope.variables.flatMap((variable) => variable.references)];
        for (const { identifier } of references)
          if (NODE_GLOBALS.includes(identifier.name)) report(identifier, identifier.name);
      },
    };
  },
};
