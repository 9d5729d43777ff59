#!/usr/bin/env node
import { runProgram } from './program.js';
import { restartIfAddressesAreLimited } from './shared/address-space.js';
import { watchStandardStreams } from './shared/ending.js';
import { reportError } from './shared/exit.js';

watchStandardStreams();
await restartIfAddressesAreLimited().then(() => runProgram(process.argv.slice(2)), reportError);
