import { resolve } from 'node:path';
import * as ts from 'typescript';

/** A strict program, and the language service, of the library's source, and of one module for each text. */
export function compile(texts) {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  const sources = new Map(texts.map((text, i) => [resolve(`spec/editor/text${i}.ts`), text]));
  Object.assign(options, { noUnusedLocals: false, baseUrl: resolve('.') });
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCompilationSettings: () => options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [...sources.keys()],
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(sources.get(name) ?? ts.sys.readFile(name)),
  });
  const program = service.getProgram();
  return { program, service, files: [...sources.keys()].map((name) => program.getSourceFile(name)) };
}
