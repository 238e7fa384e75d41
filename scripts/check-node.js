// Ends the process with one line when this Node is outside `engines` in package.json. It is imported before
// any dependency, since those crash on such a Node, and it keeps to syntax that an old one can parse.
import { readFileSync } from 'node:fs';

const { engines } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const [major, minor] = process.versions.node.split('.').map(Number);

const allowed = engines.node.split(' || ').map((clause) => {
  const [, sign, ...figures] = /^(\^|>=)(\d+)\.(\d+)\.0$/.exec(clause);
  const [firstMajor, firstMinor] = figures.map(Number);
  const isOpen = sign === '>=';
  return {
    words: `${firstMajor}.${firstMinor} or ${isOpen ? 'later' : `a later ${firstMajor}.x`}`,
    fits: major === firstMajor ? minor >= firstMinor : isOpen && major > firstMajor,
  };
});

if (!allowed.some(({ fits }) => fits)) {
  const range = allowed.map(({ words }) => words).join(', or ');
  console.error(`Haberdash needs Node ${range}, and this is ${process.versions.node}.`);
  process.exit(1);
}
