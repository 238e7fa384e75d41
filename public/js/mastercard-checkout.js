// Runs after Mastercard's own script, which defines `Checkout`, and hands the shopper to its hosted page.
window.Checkout.configure({ session: { id: document.currentScript.dataset.session } });
window.Checkout.showPaymentPage();
