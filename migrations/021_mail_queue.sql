ALTER TABLE outbox
  DROP CONSTRAINT outbox_status_check,
  ADD CONSTRAINT outbox_status_check CHECK (status IN ('kept', 'waiting', 'sent', 'refused', 'dropped')),
  -- Mail to subscribers, which gives way to the rest.
  ADD bulk boolean NOT NULL GENERATED ALWAYS AS (headers ? 'List-Unsubscribe') STORED,
  -- The messages of one thread, such as an order's mail to its buyer, leave in the order of their ids.
  ADD thread text,
  -- No foreign key, since writing a message must not wait for its order's lock.
  ADD order_id integer,
  ADD campaign_id integer,
  -- The stock alert that this message answers, so that it can be put back if the stock sells before it goes.
  ADD alert jsonb,
  -- Why the theme's template could not be used, when the standard one stood in.
  ADD template_error text,
  -- What the last failed try is put down to.
  ADD blame text CHECK (blame IN ('server', 'recipient', 'message')),
  -- The failed tries that were not the server's doing.
  ADD deferrals integer NOT NULL DEFAULT 0,
  ADD tried_at timestamptz,
  ADD retry_at timestamptz;

-- Messages that the mail server took. It is counted here because the outbox forgets them.
ALTER TABLE campaigns
  ADD delivered integer NOT NULL DEFAULT 0,
  -- Why its next messages cannot be written.
  ADD failure text;

-- Version 1 wrote an order's message and its line of history in one transaction, so they bear the same time.
WITH pairs AS (
  SELECT m.id AS mail_id, e.id AS event_id, e.subject_id AS order_id, kinds.reader
  FROM (VALUES ('transfer', 'customer', 'how to pay by transfer'), ('received', 'customer', 'order received'),
               ('shipped', 'customer', 'order shipped'), ('cancelled', 'customer', 'order cancelled'),
               ('expired', 'customer', 'order expired'), ('refunded', 'customer', 'refund made'),
               ('payment-returned', 'customer', 'payment not taken'),
               ('check-stock', 'supplier', 'please check the stock'), ('ship', 'supplier', 'please ship'),
               ('do-not-ship', 'supplier', 'do not ship'), ('problem', 'owner', 'order needs attention')
       ) kinds (name, reader, about)
  JOIN outbox m ON m.template = 'orders/' || kinds.name
  JOIN events e ON e.name = 'order.noted' AND e.happened_at = m.created_at
               AND e.data ->> 'detail' = 'Mailed the ' || kinds.reader || ': ' || kinds.about
), linked AS (
  UPDATE events SET data = data || jsonb_build_object('mailId', mail_id) FROM pairs WHERE id = event_id
)
UPDATE outbox SET order_id = pairs.order_id, thread = 'order ' || pairs.order_id || ' ' || reader
FROM pairs WHERE id = mail_id;

UPDATE outbox SET thread = 'account ' || recipient WHERE template LIKE 'account/%';
UPDATE outbox SET blame = 'server' WHERE status = 'waiting' AND last_error <> '';

UPDATE outbox m SET campaign_id = (
  SELECT id FROM campaigns c
  WHERE c.started_at <= m.created_at AND strpos(m.subject, regexp_replace(c.subject, '\s+', ' ', 'g')) > 0
  ORDER BY c.subject = m.subject DESC, c.started_at DESC LIMIT 1)
WHERE template = 'recommendations';

CREATE INDEX outbox_in_turn ON outbox (bulk, id) WHERE status = 'waiting';
CREATE INDEX outbox_by_thread ON outbox (thread, id) WHERE status = 'waiting';
CREATE INDEX outbox_in_trouble ON outbox (blame, tried_at) WHERE status = 'waiting' AND blame IS NOT NULL;
CREATE INDEX outbox_by_sending ON outbox (sent_at) WHERE sent_at IS NOT NULL;
CREATE INDEX outbox_by_order ON outbox (order_id) WHERE order_id IS NOT NULL;
CREATE INDEX outbox_by_campaign ON outbox (campaign_id, status) WHERE campaign_id IS NOT NULL;
CREATE INDEX outbox_with_template_error ON outbox (id) WHERE template_error IS NOT NULL;

UPDATE campaigns c
SET delivered = least(mailed, (SELECT count(*) FROM outbox WHERE campaign_id = c.id AND status = 'sent'));
