import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cleanHtml, htmlToText, plainLine, summarize } from '../../src/integrations/rich-text.js';

describe('a description pasted from another site', () => {
  it('keeps structure, emphasis and links', () => {
    const html = '<h2>Care</h2><ul><li><em>Brush</em> <a href="/pages/care">gently</a></li></ul>';
    expect(cleanHtml(html)).toBe(html);
  });

  it('loses scripts, styles, frames and handlers', () => {
    const html = `<style>p{color:red}</style><p style="color:red" onclick="go()">Felt<img src="data:image/png;base64,AA">
      <a href="javascript:go()">hat</a></p><script>go()</script><iframe src="https://a.example">x</iframe><p> </p>`;
    expect(cleanHtml(html).replace(/\s+/g, ' ')).toBe('<p>Felt <a>hat</a></p>');
  });

  it('keeps pictures, with nothing but their address, words and size', () => {
    expect(
      cleanHtml('<img onload="go()" width="50%" height=20 alt="A > B" src="//a.example/a b.png?v=1&w=2">'),
    ).toBe('<p><img src="https://a.example/a%20b.png?v=1&amp;w=2" alt="A &gt; B" height="20" /></p>');
  });

  it('is unchanged by a second cleaning', () => {
    const piece = fc.constantFrom(
      ...'<p>|</p>|<b>|</b>|<li>|<img src="/images/a-1.webp">|<img>|<br>|<div>|\n\n|\n|a|&amp;|&|<|"|&nbsp;'.split(
        '|',
      ),
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
        const once = cleanHtml(pieces.join(''));
        expect(cleanHtml(once)).toBe(once);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe('a description typed as plain text', () => {
  it('gets paragraphs and keeps its angle brackets', () => {
    expect(cleanHtml('Heads <58 cm\r\nor <more>\r\n\r\nR&D')).toBe(
      '<p>Heads &lt;58 cm<br />or &lt;more&gt;</p>\n<p>R&amp;D</p>',
    );
  });
});

describe('text taken from markup', () => {
  it('has a space between blocks but not within words', () => {
    expect(htmlToText('<p>Wool <b>f</b>elt</p><p>Silk &amp; satin</p>')).toBe('Wool felt Silk & satin');
  });

  it('turns entities in a name into text', () => {
    expect(plainLine(' Cloak &amp;  Dagger&#8217;s <XL> R&D ')).toBe('Cloak & Dagger’s <XL> R&D');
  });

  it('is summarized at the end of a sentence or a word', () => {
    expect(summarize('A tall silk hat. It folds flat for travel.', 30)).toBe('A tall silk hat.');
    expect(summarize('A tall silk hat that folds flat for travel', 30)).toBe('A tall silk hat that folds…');
  });
});
