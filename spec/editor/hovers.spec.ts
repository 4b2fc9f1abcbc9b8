// What an editor shows over a call. For an overload with no comment, that is the comment of the first.
import { readFileSync } from 'node:fs';
import * as more from 'more-rxjs';
import * as rxjs from 'rxjs';
import * as ts from 'typescript';
import { awaited } from '../support/streams';
import { compile } from './compile';

const functions = Object.keys(more).filter((name) => /^[a-z]/.test(name));
// It calls every function, in each of its forms.
const { program, service, files } = compile([readFileSync('spec/package/consumer.ts', 'utf8')]);
const [consumer] = files;

function callsIn(node, calls = []) {
  const callee = ts.isCallExpression(node) && (node.expression.name ?? node.expression);
  if (callee && functions.includes(callee.text)) calls.push(callee);
  ts.forEachChild(node, (child) => void callsIn(child, calls));
  return calls;
}

const hovers = callsIn(consumer).map((callee) => {
  const { documentation, tags = [] } = service.getQuickInfoAtPosition(consumer.fileName, callee.end - 1);
  const examples = tags
    .filter(({ name }) => name === 'example')
    .map(({ text }) => ts.displayPartsToString(text));
  return { name: callee.text, description: ts.displayPartsToString(documentation), examples };
});

test.each(functions)('each call of %s shows what it does, a trap and an example', (name) => {
  const own = hovers.filter((hover) => hover.name === name);
  expect(own).not.toEqual([]);
  for (const hover of own) {
    expect(hover).toEqual({
      name,
      description: expect.stringMatching(/\.\n\n\S/),
      examples: [expect.any(String)],
    });
  }
});

test('no comment of an overload is a copy of another', () => {
  const checker = program.getTypeChecker();
  const index = program.getSourceFiles().find(({ fileName }) => fileName.endsWith('src/index.ts'));
  const descriptions = checker
    .getExportsOfModule(checker.getSymbolAtLocation(index))
    .flatMap((symbol) => checker.getTypeOfSymbol(symbol).getCallSignatures())
    .flatMap(({ declaration }) => declaration.jsDoc ?? [])
    .map(({ comment }) => ts.getTextOfJSDocComment(comment));
  expect(descriptions.length).toBeGreaterThanOrEqual(functions.length);
  expect(descriptions).toEqual([...new Set(descriptions)]);
});

const examples = new Set(hovers.flatMap((hover) => hover.examples));

test.each([...examples].filter((example) => example.includes('; // ')))('%s', async (example) => {
  const [code, values] = example.split('; // ');
  const scope = { ...rxjs, ...more };
  const names = [...new Set(code.match(/\w+/g))].filter((name) => Object.hasOwn(scope, name));
  const body = ts.transpile(`${code};`, { target: ts.ScriptTarget.ES2022 }).replace(/.*\n$/, 'return $&');
  const stream = new Function(...names, body)(...names.map((name) => scope[name]));
  expect(await awaited(stream)).toEqual({ values: new Function(`return [${values}]`)(), end: 'complete' });
});
