-- Running totals over paid orders, so that best sellers and "also bought" cost the same at any number of them.

-- What each order has added to the totals. No foreign key: a deleted order must still be taken out again.
CREATE TABLE counted_sales (
  order_id integer NOT NULL,
  product_id integer NOT NULL,
  units integer NOT NULL,
  PRIMARY KEY (order_id, product_id)
);

-- Each pair is stored both ways.
CREATE TABLE bought_together (
  product_id integer NOT NULL REFERENCES products ON DELETE CASCADE,
  other_id integer NOT NULL REFERENCES products ON DELETE CASCADE,
  orders integer NOT NULL,
  PRIMARY KEY (other_id, product_id)
);
CREATE INDEX bought_together_most_often ON bought_together (product_id, orders DESC, other_id);

-- A job does the counting, so that paying for an order never waits on a best seller's totals.
CREATE FUNCTION queue_sales_count() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM graphile_worker.add_job('count-sales', json_build_object('orderId', coalesce(NEW.id, OLD.id)));
  RETURN NULL;
END $$;

CREATE TRIGGER count_new_sale AFTER INSERT ON orders FOR EACH ROW
WHEN (NEW.paid_at IS NOT NULL) EXECUTE FUNCTION queue_sales_count();

CREATE TRIGGER count_changed_sale AFTER UPDATE OF paid_at, status ON orders FOR EACH ROW
WHEN ((OLD.paid_at IS NOT NULL AND OLD.status <> 'cancelled') <> (NEW.paid_at IS NOT NULL AND NEW.status <> 'cancelled'))
EXECUTE FUNCTION queue_sales_count();

CREATE TRIGGER count_deleted_sale AFTER DELETE ON orders FOR EACH ROW
WHEN (OLD.paid_at IS NOT NULL) EXECUTE FUNCTION queue_sales_count();
