import { createRequire } from 'node:module';
import tuned from 'nunjucks';
import { describe, expect, it } from 'vitest';
import '../../src/integrations/nunjucks-tuning.js';

// The browser build is a second copy of the same code, which the shortcuts do not reach.
const untouched: typeof tuned = createRequire(import.meta.url)('nunjucks/browser/nunjucks.js');

const FILES: Record<string, string> = {
  macros: `{% macro hat(name, size='M') %}{{ name }}/{{ size }}/{{ tick() }}{% endmacro %}
           {% macro nest(n) %}({{ n.size }}{% for inner in n.inner %}{{ nest(inner) }}{{ loop.index }}{% endfor %}){% endmacro %}
           {% macro wrap() %}[{{ caller() }}]{% endmacro %}
           {% macro outside() %}{{ text }}{% endmacro %}
           {% macro broken() %}{{ nothing.at.all() }}{% endmacro %}`,
  values: '{% set now = tick() %}{% macro later() %}{{ now }}{% endmacro %}',
  row: '{{ loop.index }}:{{ item }}{% set item = "mine" %}{% set seen = true %}',
  layout: '<{% block middle %}{{ box.size }}{% endblock %}>',
};

const TEMPLATES = [
  '{{ text }} {{ text | safe }} {{ box.size }} {{ box.absent.deeper }} {{ nothing.size }} {{ list[1] }} {{ box[key] }}',
  '{{ text.length }} {{ text.slice(1, box.size).toUpperCase() }} {{ box.double() }} {{ (0).missing }} {{ "".length }}',
  '{% set twice = box.double %}{{ twice() }} {{ box.size + box.inner[0].size }} {{ (none or box).size }}',
  '{% for item in list %}{{ loop | dump }}{% for x in list %}{{ loop.revindex0 }}{% endfor %}{{ loop.last }}{% endfor %}',
  '{% for k, v in { a: 1, b: 2 } %}{{ k }}{{ v }}{{ loop.length }}{% endfor %}{% for x in [] %}{% else %}{{ loop.index }}{% endfor %}',
  '{% set sum = 0 %}{% for item in list %}{% set sum = sum + item %}{% set own = item %}{% endfor %}{{ sum }}{{ own }}',
  '{% for item in list %}{% include "row" %}{{ item }}{% endfor %}{{ seen }}',
  '{% from "macros" import hat, nest, wrap %}{{ hat(text) }}{{ hat("a", size=box.size) }}{{ nest(box) }}{% call wrap() %}{{ box.size }}{% endcall %}',
  '{% import "macros" as plain %}{% import "macros" as knowing with context %}{{ plain.outside() }}|{{ knowing.outside() }}',
  '{% from "values" import now, later %}{{ now }}{{ later() }}',
  '{% from "macros" import broken, hat %}{{ broken() if box.size > 2 }}{{ hat("b") }}',
  '{% extends "layout" %}{% block middle %}{{ super() }}{% set kept %}{{ box.inner.length }}{% endset %}{{ kept }}{% endblock %}',
];

function renderThrice(nunjucks: typeof tuned, template: string) {
  let ticks = 0;
  const loader = { getSource: (name: string) => ({ src: String(FILES[name]), path: name, noCache: false }) };
  const environment = new nunjucks.Environment(loader, { autoescape: true }).addGlobal('tick', () => ++ticks);
  return [2, 3, 1].map((size) => {
    const box = {
      size,
      inner: [{ size: 7, inner: [{ size: 8 }] }, { size: 9 }],
      double() {
        return 2 * this.size;
      },
    };
    try {
      return environment.renderString(template, {
        box,
        key: 'size',
        list: [4, 5, size],
        text: `<a&'"\\${size}>`,
      });
    } catch (error) {
      return `error: ${String(error).split('\n').at(-1)?.trim()}`;
    }
  });
}

describe('Nunjucks with the shortcuts', () => {
  it.each(TEMPLATES)('gives what it gives without them: %s', (template) => {
    const expected = renderThrice(untouched, template);
    expect(expected[0]).not.toContain('error');
    expect(renderThrice(tuned, template)).toEqual(expected);
  });
});
