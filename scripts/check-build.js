// Ends the process with one line when dist/ is older than the sources, as after `git pull`: the old code would run
// the new migrations and templates. It does not rebuild, since a shop may be running from the same dist/.
import { isBuildStale, ROOT } from './sources.js';

const runsFromSource = process.argv[1]?.endsWith('.ts');

if (!runsFromSource && isBuildStale()) {
  console.error(
    `This build is out of date, because the source has changed. Run "npm ci" in ${ROOT} to rebuild it, or "npm run build" if the dependencies are the same.`,
  );
  process.exit(1);
}
