import type TypeScript from '@tslab/typescript-for-tslab';
import { type Host, ts } from './typescript.js';

/** What this TypeScript, whose version tslab fixes, has beyond its declarations. */
interface Internals {
  bindSourceFile(file: TypeScript.SourceFile | undefined, options: TypeScript.CompilerOptions): void;
}
interface ResolvedFile extends TypeScript.SourceFile {
  resolvedModules?: { forEach(take: (found: TypeScript.ResolvedModuleWithFailedLookupLocations) => void): void };
}

/** TypeScript's usual builder works out what each file's change affects, which is never asked of a cell. */
export const plainBuilder: Host['createProgram'] = (...parts) => {
  const builder = ts.createAbstractBuilder(...parts);
  const program = builder.getProgram();
  // tslab reads the names that a cell defines before anything has asked for its types.
  for (const name of program.getRootFileNames())
    (ts as unknown as Internals).bindSourceFile(program.getSourceFile(name), program.getCompilerOptions());
  builder.getAllDependencies = (first) => {
    const reached = new Set<ResolvedFile>([first]);
    for (const file of reached) {
      file.resolvedModules?.forEach(({ resolvedModule }) => {
        const imported = resolvedModule && program.getSourceFile(resolvedModule.resolvedFileName);
        if (imported) reached.add(imported);
      });
    }
    return [...reached].map(({ fileName }) => fileName);
  };
  return builder;
};
