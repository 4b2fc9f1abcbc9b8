// Turns a signature in the manual into calls of the real export, which compile only if the signature is true.
import ts from 'typescript';

/** What a type parameter is tried with. A string and an array are inputs themselves, and so the likeliest to mislead. */
const SAMPLES = [(name: string) => `{ own: '${name}' }`, () => 'string', () => 'number[]'];

function exportsOf(specifier: string): string[] {
  const options = { module: ts.ModuleKind.Node16 };
  const file = ts.resolveModuleName(specifier, `${process.cwd()}/any.mts`, options, ts.sys).resolvedModule!
    .resolvedFileName;
  const program = ts.createProgram([file], options);
  const checker = program.getTypeChecker();
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!)
    .map(({ name }) => name);
}

const PACKAGES = ['rxjs', 'more-rxjs'].map((specifier) => ({ specifier, names: exportsOf(specifier) }));

/** Every way to leave out the optional items at the end of a list. */
function prefixesOf<T>(items: readonly T[], isOptional: (item: T) => unknown): T[][] {
  return [...items.keys(), items.length]
    .filter((length) => items.slice(length).every(isOptional))
    .map((length) => items.slice(0, length));
}

function callsOf(signature: ts.FunctionDeclaration, sample: (name: string) => string): string[] {
  const { name, parameters, type, typeParameters = [] as ts.TypeParameterDeclaration[] } = signature;
  return prefixesOf(typeParameters, (parameter) => parameter.default).map((named) => {
    const aliases = typeParameters.map((parameter) => {
      const value = sample(parameter.name.text);
      const chosen = parameter.constraint ? `import('rxjs').Observable<${value}>` : value;
      return `type ${parameter.name.text} = ${named.includes(parameter) ? chosen : parameter.default!.getText()};`;
    });
    const typeArguments = named.length > 0 ? `<${named.map((parameter) => parameter.name.text)}>` : '';
    const calls = prefixesOf(parameters, (parameter) => parameter.questionToken).flatMap((given) =>
      ['', typeArguments].map((types) => {
        const call = `more.${name!.text}${types}(${given.map((parameter) => parameter.name.getText())})`;
        return `void ((${given.map((parameter) => parameter.getText())}): ${type!.getText()} => ${call});`;
      }),
    );
    return ['{', ...aliases, ...calls, '}'].join('\n');
  });
}

/** A module that calls each function of a block with and without its type arguments and its optional arguments. */
export function signatureCheck(code: string): string {
  const { statements } = ts.createSourceFile('signature.ts', code, ts.ScriptTarget.Latest, true);
  // Only what is exported can be imported, so any other name fails to compile.
  const used = new Set(code.match(/\b[A-Z]\w+/g));
  const imports = PACKAGES.map(
    ({ specifier, names }) =>
      `import type { ${names.filter((name) => used.has(name))} } from '${specifier}';`,
  );
  const calls = statements.flatMap((statement) =>
    SAMPLES.flatMap((sample) => callsOf(statement as ts.FunctionDeclaration, sample)),
  );
  return ["import * as more from 'more-rxjs';", ...imports, ...calls].join('\n');
}
