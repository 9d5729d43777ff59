import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{packages,apps}/*/test/**/*.test.ts', 'tools/test/**/*.test.ts'],
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    // Generous, because no test measures time and a busy machine must not fail one.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Built packages run as Node runs them: rewriting their imports slows hot loops severalfold.
    server: { deps: { external: [/\/(packages|apps)\/[^/]+\/dist\//] } },
  },
});
