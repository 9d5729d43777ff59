// Prints the JSON Schema of scenario files, from the built @selora/sim.
import { scenarioJsonSchema } from '../packages/sim/dist/scenario/json-schema.js';

console.log(JSON.stringify(scenarioJsonSchema(), null, 2));
