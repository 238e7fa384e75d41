import type { Page } from 'playwright-core';

/** The storefront as a shopper works it, with script or without. */
export class Storefront {
  readonly page: Page;

  constructor(page: Page) {
    this.page = page;
  }

  option(facet: string) {
    return this.page.locator(`[data-facet="${facet}"]`);
  }

  async tick(facet: string) {
    await this.option(facet).click();
    await this.option(facet).and(this.page.locator('[aria-current]')).waitFor({ state: 'attached' });
  }

  async total() {
    return Number(await this.page.locator('[data-total]').getAttribute('data-total'));
  }

  follow(name: string) {
    return this.page.getByRole('main').getByRole('link', { name }).first().click();
  }

  press(name: string) {
    return this.page.getByRole('main').getByRole('button', { name }).first().click();
  }

  sees(text: string) {
    return this.page.getByText(text).first().waitFor();
  }
}
