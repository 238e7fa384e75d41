// Hands the shopper to Mastercard's hosted page. Mastercard's own script defines `Checkout`.
{
  const { session } = document.currentScript.dataset;

  window.showPaymentError = (failure) => {
    const place = document.querySelector('#hand-over-error');
    if (!place) return;
    const notice = document.createElement('p');
    notice.className = 'notice error';
    notice.setAttribute('role', 'alert');
    notice.textContent = `${place.dataset.text} ${(failure?.error ?? failure)?.explanation ?? ''}`;
    place.replaceChildren(notice);
  };

  try {
    // Mastercard's script would resume the session that an earlier payment left here, and not open the new one.
    for (const key of Object.keys(sessionStorage)) {
      if (key.startsWith('HostedCheckout_')) sessionStorage.removeItem(key);
    }
  } catch {
    // A browser that refuses storage has kept nothing.
  }

  document.addEventListener('DOMContentLoaded', () => {
    try {
      window.Checkout.configure({ session: { id: session } });
      window.Checkout.showPaymentPage();
    } catch (error) {
      window.showPaymentError(error);
    }
  });
}
