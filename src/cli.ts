#!/usr/bin/env node
import '../scripts/check-node.js';
import '../scripts/check-build.js';

// A static import would load the dependencies before the checks above have run.
const { runProgram } = await import('./commands/program.js');
await runProgram();
