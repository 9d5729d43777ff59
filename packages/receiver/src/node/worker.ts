import {
  type MessagePort,
  parentPort,
  receiveMessageOnPort,
  workerData,
} from 'node:worker_threads';
import { ShortTimeSpectra } from '@selora/dsp/internal';
import { Crew } from '../band/crew.js';
import type { Answer, CrewSetup, Request } from './messages.js';

const port = parentPort as MessagePort;
const { plan, options, spectraBuffer, share } = workerData as CrewSetup;
const spectra = new ShortTimeSpectra(plan.sliceSize, plan.keptSlices, spectraBuffer);
const crew = new Crew(plan, options, spectra, share);

function answer(request: Request): Answer {
  return request.kind === 'look'
    ? { kind: 'look', value: crew.look(request.step.index) }
    : { kind: 'listen', value: crew.listen(request.step, request.duties) };
}

port.on('message', (first: Request) => {
  const waiting = [first];
  for (;;) {
    for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) {
      waiting.push(next.message);
    }
    if (waiting.length === 0) return;
    // Every thread waits for the slowest to listen, so that comes first, and looks fill the gaps.
    const urgent = waiting.findIndex(({ kind }) => kind === 'listen');
    port.postMessage(answer(waiting.splice(Math.max(0, urgent), 1)[0]));
  }
});
