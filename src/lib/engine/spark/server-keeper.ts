// Runs the command in its arguments until the parent lets go, then removes the current folder. The operating system
// closes the channel however the parent ends, so not even a killed taxilab leaves a Spark server behind.
import { spawn } from 'node:child_process';
import { rmSync } from 'node:fs';
import { dirname } from 'node:path';

const [command, ...args] = process.argv.slice(2);
const folder = process.cwd();
const onWindows = process.platform === 'win32';
// A .cmd file runs only through the shell.
const server = onWindows
  ? spawn([`${command}.cmd`, ...args].map((word) => `"${word}"`).join(' '), { stdio: 'inherit', shell: true })
  : spawn(command, args, { stdio: 'inherit' });

process.on('disconnect', () => {
  if (onWindows) spawn('taskkill', ['/pid', String(server.pid), '/t', '/f']);
  else server.kill();
  setTimeout(() => server.kill('SIGKILL'), 10_000);
});
server.on('error', (error) => {
  console.error(error.message);
});
server.on('close', () => {
  process.chdir(dirname(folder));
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  process.exit();
});
