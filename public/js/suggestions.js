// Makes the search form a combobox. The server draws the options, and each is a link.

const PAUSE_MS = 120;

class SearchSuggestions extends HTMLElement {
  #input = this.querySelector('input');
  #list = document.createElement('div');
  #timer;
  #request;

  connectedCallback() {
    const [input, list] = [this.#input, this.#list];
    Object.assign(list, { id: 'suggestions', hidden: true, tabIndex: -1 });
    list.setAttribute('role', 'listbox');
    list.setAttribute('aria-label', this.dataset.label);
    this.append(list);
    input.autocomplete = 'off';
    input.setAttribute('role', 'combobox');
    input.setAttribute('aria-autocomplete', 'list');
    input.setAttribute('aria-controls', list.id);
    this.#show(false);

    input.addEventListener('input', () => {
      this.#cancel();
      this.#select(undefined);
      this.#timer = setTimeout(() => this.#load(), PAUSE_MS);
    });
    input.addEventListener('keydown', (event) => this.#press(event));
    input.addEventListener('blur', () => this.#close());
    input.form.addEventListener('submit', () => this.#close());
    // Focus stays in the box, or the list would close before the click arrived.
    list.addEventListener('mousedown', (event) => event.preventDefault());
  }

  async #load() {
    this.#request = new AbortController();
    const { signal } = this.#request;
    try {
      const response = await fetch(`/search/suggestions?${new URLSearchParams({ q: this.#input.value })}`, {
        signal,
      });
      this.#list.innerHTML = response.ok ? await response.text() : '';
      for (const [place, option] of [...this.#list.children].entries()) {
        Object.assign(option, { id: `suggestion-${place}`, tabIndex: -1 });
      }
      this.#show(this.#list.children.length > 0);
    } catch {
      if (!signal.aborted) this.#show(false);
    }
  }

  #press(event) {
    if (event.isComposing) return;
    const options = [...this.#list.children];
    const selected = this.#list.querySelector('[aria-selected]');
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && this.#list.hidden) {
      void this.#load();
    } else if (step) {
      // Past either end is the box itself.
      this.#select(selected ? options[options.indexOf(selected) + step] : options.at(Math.min(step, 0)));
    } else if (event.key === 'Enter' && selected) {
      selected.click();
    } else if (event.key === 'Escape' && !this.#list.hidden) {
      this.#close();
    } else {
      return;
    }
    event.preventDefault();
  }

  #select(option) {
    this.#list.querySelector('[aria-selected]')?.removeAttribute('aria-selected');
    this.#input.removeAttribute('aria-activedescendant');
    if (!option) return;
    option.setAttribute('aria-selected', 'true');
    option.scrollIntoView({ block: 'nearest' });
    this.#input.setAttribute('aria-activedescendant', option.id);
  }

  #show(isOpen) {
    this.#select(undefined);
    this.#list.hidden = !isOpen;
    this.#input.setAttribute('aria-expanded', isOpen);
  }

  #cancel() {
    clearTimeout(this.#timer);
    this.#request?.abort();
  }

  #close() {
    this.#cancel();
    this.#show(false);
  }
}

customElements.define('search-suggestions', SearchSuggestions);
