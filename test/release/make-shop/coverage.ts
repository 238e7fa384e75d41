import type { Outcome, Step } from '../tour/recording.js';

function matcherOf(route: string) {
  const pattern = route
    .replaceAll('.', '\\.')
    .replace(/\{\/\*\w+\}/, '(/filter/.*)?')
    .replace(/(?<!gateways\/):(id|\w+Id)\b/g, '\\d+')
    .replace(/:\w+/g, '[^/]+');
  return new RegExp(`^${pattern}$`);
}

/** The release's routes that the tour never reaches, and its markup hooks that the tour never sees. */
export function unvisited(steps: (Step & Outcome)[], routes: string[], hooks: string[]) {
  const requests = steps
    .flatMap((step) => {
      if ('sql' in step) return [];
      const end = String(step.answer.find((line) => line.startsWith('ends at '))).slice('ends at '.length);
      if ('get' in step) return [`GET ${step.get}`, `GET ${end}`];
      return [`POST ${step.post.path}`, ...(end === step.post.path ? [] : [`GET ${end}`])];
    })
    .map((request) => request.replace(/\?.*/, ''));
  const seen = steps.flatMap((step) => step.hooks);
  return [
    ...routes.filter((route) => !requests.some((request) => matcherOf(route).test(request))),
    ...hooks.filter((hook) => !seen.some((other) => other === hook || other.startsWith(`${hook}=`))),
  ];
}
