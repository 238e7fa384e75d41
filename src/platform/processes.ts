import { errorCode } from './error-code.js';

/** Whether this machine has a process of that id, whoever owns it. Signal 0 is never delivered. */
export function isRunning(processId: number): boolean {
  try {
    return processId > 0 && process.kill(processId, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}
