// Puts HugeRTE in front of a textarea. The textarea is what the form sends, and it is written only after an edit,
// so that a text which nobody touched goes back as it came.

import { holdForm, uploadPicture } from './admin-upload.js';

/** As `ANY_TAG` in src/integrations/rich-text.ts, which decides the same for the shop. */
const ANY_TAG = /<(?:\/[a-z][a-z0-9]*>|!--|(?:br|hr|p|li|img|meta|script|iframe|style)[\s/>])/i;
const BLOCK = /<(?:p|div|h[1-6]|[uod]l|table|blockquote|pre)[\s/>]/i;
const EMBEDDED = /<(?:iframe|video|audio|embed|object)[\s/>]/i;
const LOOK = `
  body { margin: 0.75rem; color: #26211d; font: 1rem/1.5 system-ui, sans-serif; }
  body > :first-child { margin-top: 0; }
  h2, h3, h4 { font-size: 1.25rem; }
  img { max-width: 100%; height: auto; }
  table { width: 100%; border-collapse: collapse; }
  th, td { padding: 0.3rem 0.6rem; text-align: start; }`;

function toHtml(text) {
  if (BLOCK.test(text)) return text;
  const inline = ANY_TAG.test(text) ? text : text.replaceAll('<', '&lt;');
  const paragraphs = inline.split(/\n\s*\n/).filter((part) => part.trim());
  return paragraphs.map((part) => `<p>${part.trim().replaceAll('\n', '<br>')}</p>`).join('');
}

function element(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

/** The button chooses files at once, where the library's own dialog would first ask for an address. */
function offerPictures(editor, form, warning) {
  async function insert(files) {
    warning.textContent = '';
    editor.setProgressState(true);
    for (const file of files) {
      try {
        const { address, width, height } = await uploadPicture(form, file);
        editor.insertContent(editor.dom.createHTML('img', { src: address, alt: '', width, height }));
      } catch (error) {
        warning.textContent += `${file.name}: ${error.message} `;
      }
    }
    editor.setProgressState(false);
    return !warning.textContent;
  }
  const add = (files) => holdForm(form, insert([...files]));

  editor.ui.registry.addButton('picture', {
    icon: 'image',
    tooltip: 'Add a picture',
    onAction() {
      const chooser = element('input', { type: 'file', accept: 'image/*,.heic,.heif', multiple: true });
      chooser.addEventListener('change', () => add(chooser.files));
      chooser.click();
    },
  });
  editor.ui.registry.addContextToolbar('picture', {
    predicate: (node) => node.nodeName === 'IMG',
    items: 'image',
    position: 'node',
  });
  editor.on('drop paste', (event) => {
    const carried = event.dataTransfer ?? event.clipboardData;
    // A word processor puts a picture of the copied text beside the text itself.
    if (!carried?.files.length || (event.clipboardData && carried.getData('text/plain'))) return;
    event.preventDefault();
    add(carried.files);
  });
}

async function enhance(field) {
  const textarea = field.querySelector('textarea');
  const { form } = textarea;
  const target = element('div');
  const toggle = element('button', { type: 'button', className: 'button quiet small switch' });
  const warning = element('p', { className: 'notice warning', role: 'status' });
  textarea.after(target);
  field.append(warning);

  function warnOfLosses(html) {
    if (EMBEDDED.test(html))
      warning.textContent = 'A video or other embedded content was left out. Link to it instead.';
  }

  const [editor] = await hugerte.init({
    target,
    hidden_input: false,
    plugins: 'autolink autoresize image link lists table',
    toolbar: 'blocks | bold italic | bullist numlist | link table picture | undo redo',
    toolbar_mode: 'wrap',
    mobile: { toolbar_mode: 'wrap' },
    menubar: false,
    statusbar: false,
    contextmenu: false,
    browser_spellcheck: true,
    iframe_attrs: { title: textarea.labels[0].textContent },
    min_height: 100 + 18 * textarea.rows,
    max_height: 640,
    autoresize_bottom_margin: 0,
    content_css: false,
    content_style: LOOK,
    block_formats: 'Paragraph=p; Heading=h2; Subheading=h3; Quotation=blockquote',
    formats: { underline: { inline: 'u' } },
    valid_elements: `${field.dataset.elements},h1`,
    entity_encoding: 'raw',
    convert_urls: false,
    paste_data_images: false,
    block_unsupported_drop: false,
    object_resizing: 'img',
    image_dimensions: false,
    link_title: false,
    link_target_list: false,
    table_use_colgroups: false,
    table_resize_bars: false,
    table_default_attributes: {},
    table_default_styles: {},
    table_header_type: 'sectionCells',
    table_toolbar:
      'tablerowheader | tableinsertrowafter tabledeleterow | tableinsertcolafter tabledeletecol | tabledelete',
    setup(created) {
      offerPictures(created, form, warning);
      created.on('paste', ({ clipboardData }) => warnOfLosses(clipboardData?.getData('text/html')));
    },
  });

  // The frame's title names the editor. A body may have no label.
  editor.getBody().removeAttribute('aria-label');

  let written;
  function write() {
    if (!field.classList.contains('visual') || editor.getContent() === written) return;
    written = editor.getContent();
    textarea.value = written;
    textarea.dispatchEvent(new Event('input', { bubbles: true }));
  }

  function showEditor() {
    warnOfLosses(textarea.value);
    editor.setContent(toHtml(textarea.value));
    written = editor.getContent();
    editor.undoManager.reset();
    field.classList.add('visual');
    toggle.textContent = 'Edit HTML';
    editor.execCommand('mceAutoResize', false, undefined, { skip_focus: true });
  }

  function showHtml() {
    write();
    if (!BLOCK.test(textarea.value)) textarea.value = editor.getContent();
    field.classList.remove('visual');
    toggle.textContent = 'Edit as text';
    textarea.focus();
  }

  const wasTyping = document.activeElement === textarea;
  showEditor();
  if (wasTyping) editor.focus();
  editor.on('input change undo redo blur', write);
  form.addEventListener('submit', write);
  toggle.addEventListener('click', () => (field.classList.contains('visual') ? showHtml() : showEditor()));
  textarea.labels[0].addEventListener('click', () => field.classList.contains('visual') && editor.focus());
  textarea.labels[0].after(toggle);
}

for (const field of document.querySelectorAll('.rich-text')) void enhance(field);
