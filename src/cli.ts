#!/usr/bin/env node
import '../scripts/check-node.js';

// A static import would load the dependencies before the check above has run.
const { runProgram } = await import('./commands/program.js');
await runProgram();
