// Enhances pages that already work without it.
import './cart-panel.js';
import './gallery.js';
import './listing.js';
import './product.js';
import './share.js';
