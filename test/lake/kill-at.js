// Preloaded into a command: kills it before its KILL_AT-th change to the file system. Without KILL_AT, lists the changes.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

/** @type {string[]} */
const changes = [];

/** @param {object} owner @param {string[]} names */
function watch(owner, names) {
  for (const name of names) {
    /** @type {ProxyHandler<() => unknown>} */
    const handler = {
      apply(original, self, args) {
        if (changes.push(name) === Number(process.env.KILL_AT)) process.kill(process.pid, 'SIGKILL');
        return /** @type {unknown} */ (Reflect.apply(original, self, args));
      },
    };
    Reflect.set(owner, name, new Proxy(/** @type {Record<string, () => unknown>} */ (owner)[name], handler));
  }
}

watch(fs, ['renameSync', 'rmSync']);
watch(fs.promises, ['rename', 'rm', 'writeFile', 'mkdir']);
syncBuiltinESMExports();
process.on('exit', () => {
  console.log(changes.join(' '));
});
