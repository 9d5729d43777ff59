// Every worker starts here, and loads the one service that it is named for.
import { expose } from 'comlink';

// Unless told, zod tries `new Function`, and the browser reports that as a breach of the policy.
Object.assign(globalThis, { __zod_globalConfig: { jitless: true } });

const SERVICES = {
  explore: () => import('../explore/service.js'),
  decode: () => import('../decode/decode-service.js'),
  waterfall: () => import('../decode/waterfall-service.js'),
  example: () => import('../decode/busy-band.js'),
  study: () => import('../simulate/study-service.js'),
  sweep: () => import('../simulate/sweep-service.js'),
};

export type Services = {
  [Name in keyof typeof SERVICES]: Awaited<ReturnType<(typeof SERVICES)[Name]>>;
};

const service = SERVICES[self.name as keyof Services]() as Promise<unknown>;

expose(async (method: string, ...values: unknown[]) => {
  const methods = (await service) as Record<string, (...values: unknown[]) => unknown>;
  return methods[method](...values);
});
