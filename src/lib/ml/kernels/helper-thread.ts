// A team's other workers: take tasks from the board until the leader ends.
import { workerData } from 'node:worker_threads';
import type { HelperSetup } from './messages.js';
import { TaskBoard } from './task-board.js';

const { kernels, memory, board, thread } = workerData as HelperSetup;
new TaskBoard(kernels, memory, thread, board).help();
