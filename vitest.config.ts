import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** Their tests start processes or simulate, and take long whatever the size of the file. */
const SLOW_FOLDERS = /\/(apps\/cli|tools|packages\/(receiver|sim))\/test\//;

/** With the short files last, no core waits at the end for another. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (SLOW_FOLDERS.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ['{packages,apps}/*/test/**/*.test.ts', 'tools/test/**/*.test.ts'],
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    // Files share their worker's process, so packages are loaded and optimised once and not for each
    // file. A test must therefore restore any global that it changes.
    isolate: false,
    sequence: { sequencer: SlowFirst },
    // Generous, because no test measures time and a busy machine must not fail one.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Built packages run as Node runs them: rewriting their imports slows hot loops severalfold.
    server: { deps: { external: [/\/(packages|apps)\/[^/]+\/dist\//] } },
  },
});
