import { createHmac, randomUUID } from 'node:crypto';
import type { Response } from 'express';
import {
  type Choice,
  decimal,
  type HostedPayment,
  minorUnits,
  newId,
  PaymentStandIn,
} from './payment-stand-in.js';
import { authorizeNetProblems } from './provider-schemas.js';
import { Refused, type Reply } from './stand-in.js';

const KEYS = { name: 'standin-login', transactionKey: 'standinKey123456' };
const SIGNATURE_KEY = 'AB12'.repeat(32);

/** Each request's fields in the order of the current API reference, which the 2016 schema predates. */
const FIELDS: Record<string, string[]> = {
  getMerchantDetailsRequest: [],
  getHostedPaymentPageRequest: ['transactionRequest', 'hostedPaymentSettings'],
  createTransactionRequest: ['transactionRequest'],
  getTransactionDetailsRequest: ['transId'],
  getUnsettledTransactionListRequest: ['sorting', 'paging'],
  getSettledBatchListRequest: ['firstSettlementDate', 'lastSettlementDate'],
  getTransactionListRequest: ['batchId', 'sorting', 'paging'],
};

const ON_SETTLEMENT: Record<string, string> = {
  capturedPendingSettlement: 'settledSuccessfully',
  refundPendingSettlement: 'refundSettledSuccessfully',
  declined: 'declined',
  voided: 'voided',
  expired: 'expired',
};

interface Transaction {
  transId: string;
  transactionStatus: string;
  submitTimeUTC: string;
  invoiceNumber: string;
  amount: number;
  payment: HostedPayment;
  batchId?: string;
  refTransId?: string;
}

type Fields = ReturnType<typeof JSON.parse>;

function refusal(code: string, text: string, rest: object = {}) {
  return new Refused({
    status: 200,
    body: { ...rest, messages: { resultCode: 'Error', message: [{ code, text }] } },
  });
}

function failedTransaction(errorCode: string, errorText: string) {
  const transactionResponse = { responseCode: '3', transId: '0', errors: [{ errorCode, errorText }] };
  return refusal('E00027', 'The transaction was unsuccessful.', { transactionResponse });
}

/** It keeps no duplicate window, so that only the adapter's own look-up can prevent a second refund. */
export class AuthorizeNetStandIn extends PaymentStandIn {
  private readonly transactions: Transaction[] = [];
  /** The pages that neither came with a billing address nor ask for one. The address check declines their cards. */
  private readonly unaddressed = new Set<string>();
  private readonly batchList: { batchId: string; settlementTimeUTC: string }[] = [];
  account = { currency: 'USD', testMode: false, detailsApi: true };
  /** Its documents do not say whose invoice number a refund is listed under. */
  refundInvoice: 'own' | 'original' | 'none' = 'own';

  get environment() {
    return {
      AUTHORIZE_NET_LOGIN_ID: KEYS.name,
      AUTHORIZE_NET_TRANSACTION_KEY: KEYS.transactionKey,
      AUTHORIZE_NET_SIGNATURE_KEY: SIGNATURE_KEY,
      AUTHORIZE_NET_MODE: 'sandbox',
      AUTHORIZE_NET_API_URL: this.url,
    };
  }

  constructor() {
    super();
    this.app.post(
      '/xml/v1/request.api',
      this.api((request) => {
        const [[name, { merchantAuthentication, ...fields }]] = Object.entries<Fields>(
          JSON.parse(request.body),
        );
        this.check(name, merchantAuthentication, fields);
        const messages = { resultCode: 'Ok', message: [{ code: 'I00001', text: 'Successful.' }] };
        return { status: 200, body: { ...this.answer(name, fields), messages } };
      }),
    );
    this.app.post('/payment/payment', (request, response) => {
      const payment = this.payments.get(new URLSearchParams(request.body).get('token') ?? '');
      response.send(payment ? this.page(payment) : 'Missing or invalid token.');
    });
  }

  protected override send(response: Response, { status, body }: Reply) {
    response
      .status(status)
      .type('json')
      .send(`\uFEFF${JSON.stringify(body)}`);
  }

  protected override sendBack(response: Response, { returnUrl }: HostedPayment) {
    response.send(`<!doctype html><title>Receipt</title>
      <form method="post" action="${encodeURI(returnUrl)}"><button>Continue</button></form>`);
  }

  /** Only its token's end closes the page, so a second tab can pay again. */
  protected override isOpen({ state }: HostedPayment) {
    return state !== 'expired';
  }

  expirePage(reference: string) {
    this.payment(reference).state = 'expired';
  }

  private check(name: string, keys: typeof KEYS, fields: Fields) {
    const problems = authorizeNetProblems('transactionRequestType', fields.transactionRequest ?? {});
    if (Object.keys(fields).join() !== FIELDS[name]?.join())
      problems.push(`${name} has an invalid child element`);
    this.violations.push(...problems);
    if (problems.length > 0) throw refusal('E00003', problems.join('; '));
    if (keys.transactionKey.length > 16)
      throw refusal('E00003', `The value '${keys.transactionKey}' is too long.`);
    if (JSON.stringify(keys) !== JSON.stringify(KEYS)) throw refusal('E00007', 'User authentication failed.');
    if (/List|TransactionDetails/.test(name) && !this.account.detailsApi) {
      throw refusal(
        'E00011',
        'Access denied. You do not have permissions to call the Transaction Details API.',
      );
    }
  }

  private answer(name: string, fields: Fields): object {
    switch (name) {
      case 'getMerchantDetailsRequest':
        return { isTestMode: this.account.testMode, currencies: [this.account.currency] };
      case 'getHostedPaymentPageRequest':
        return { token: this.open(fields) };
      case 'createTransactionRequest':
        return {
          transactionResponse: {
            responseCode: '1',
            transId: this.transact(fields.transactionRequest).transId,
          },
        };
      case 'getTransactionDetailsRequest':
        return { transaction: this.details(this.find(fields.transId)) };
      case 'getSettledBatchListRequest':
        return this.batches(fields);
      default:
        return this.list(fields);
    }
  }

  private open({ transactionRequest: request, hostedPaymentSettings: { setting } }: Fields) {
    if (request.transactionType !== 'authOnlyTransaction')
      this.violations.push('The page would take the money at once');
    const options = (name: string) =>
      JSON.parse(setting.find((entry: Fields) => entry.settingName === name)?.settingValue ?? '{}');
    const { url: returnUrl, cancelUrl } = options('hostedPaymentReturnOptions');
    const { currency } = this.account;
    const id = newId();
    if (!request.billTo && !options('hostedPaymentBillingAddressOptions').required) this.unaddressed.add(id);
    const amount = minorUnits(request.amount, currency);
    const reference = request.order.invoiceNumber;
    this.payments.set(id, {
      id,
      reference,
      amount,
      currency,
      returnUrl,
      cancelUrl,
      state: 'open',
      createdAt: new Date(),
    });
    return id;
  }

  private find(id: string) {
    const found = this.transactions.find(({ transId }) => transId === id);
    if (!found) throw refusal('E00040', 'The record cannot be found.');
    return found;
  }

  private details({ payment, amount, invoiceNumber, batchId: _, ...transaction }: Transaction) {
    const value = Number(decimal(amount, payment.currency));
    const creditCard = { cardNumber: 'XXXX1111', expirationDate: 'XXXX' };
    return {
      ...transaction,
      order: { invoiceNumber },
      authAmount: value,
      settleAmount: value,
      payment: { creditCard },
    };
  }

  private batches({ firstSettlementDate: from, lastSettlementDate: to }: Fields) {
    if (Date.parse(to) - Date.parse(from) > 31 * 86_400_000)
      throw refusal('E00013', 'The range is over 31 days.');
    const batchList = this.batchList.filter(({ settlementTimeUTC: time }) => time >= from && time <= to);
    return batchList.length > 0 ? { batchList } : {};
  }

  private list({ batchId, paging: { limit, offset } }: Fields) {
    const transactions = this.transactions
      .filter((transaction) => transaction.batchId === batchId)
      .reverse()
      .slice((offset - 1) * limit, offset * limit)
      .map(({ payment: _, amount: __, refTransId: ___, ...summary }) => ({
        ...summary,
        accountNumber: 'XXXX1111',
      }));
    return transactions.length > 0 ? { transactions } : {};
  }

  private add(payment: HostedPayment, transactionStatus: string, amount: number, invoiceNumber: string) {
    const transId = String(60_000_000_001 + this.transactions.length);
    this.transactions.push({
      transId,
      transactionStatus,
      submitTimeUTC: new Date().toISOString(),
      invoiceNumber,
      amount,
      payment,
    });
    return this.transactions[this.transactions.length - 1];
  }

  private emit(transaction: Transaction, type: string) {
    const payload = { entityName: 'transaction', id: transaction.transId };
    const event = { notificationId: randomUUID(), eventType: `net.authorize.payment.${type}`, payload };
    this.announce(transaction.payment, event, (body) => ({
      'x-anet-signature': `sha512=${createHmac('sha512', SIGNATURE_KEY).update(body).digest('hex').toUpperCase()}`,
    }));
    return transaction;
  }

  protected charge(payment: HostedPayment, card: Choice) {
    const choice = this.unaddressed.has(payment.id) ? 'decline' : card;
    const status = { pay: 'authorizedPendingCapture', decline: 'declined', review: 'FDSPendingReview' }[
      choice
    ];
    const transaction = this.add(payment, status, payment.amount, payment.reference);
    if (choice === 'pay') this.move(payment, 'hold', 'held');
    else payment.state = choice === 'review' ? 'review' : 'declined';
    if (choice !== 'decline')
      this.emit(transaction, choice === 'pay' ? 'authorization.created' : 'fraud.held');
  }

  private transact(request: Fields) {
    const target = this.find(request.refTransId);
    const { payment, transactionStatus: status } = target;
    const held = status === 'authorizedPendingCapture';
    if (request.transactionType === 'voidTransaction') {
      if (!held && status !== 'capturedPendingSettlement')
        throw failedTransaction('16', 'It cannot be voided.');
      this.move(payment, held ? 'release' : 'refund', 'released');
      return this.emit(Object.assign(target, { transactionStatus: 'voided' }), 'void.created');
    }
    if (this.declines()) throw failedTransaction('2', 'This transaction has been declined.');
    const amount = minorUnits(request.amount, payment.currency);
    if (request.transactionType === 'priorAuthCaptureTransaction') {
      if (!held || amount > target.amount) throw failedTransaction('16', 'It cannot be captured.');
      this.move(payment, 'capture', 'captured', amount);
      return this.emit(
        Object.assign(target, { transactionStatus: 'capturedPendingSettlement' }),
        'priorAuthCapture.created',
      );
    }
    if (status !== 'settledSuccessfully' || request.payment.creditCard.cardNumber !== '1111') {
      throw failedTransaction(
        '54',
        'The referenced transaction does not meet the criteria for issuing a credit.',
      );
    }
    if (amount > this.refundable(payment))
      throw failedTransaction('55', 'The credits would exceed the debit.');
    this.move(payment, 'refund', 'captured', amount);
    const invoices = { own: request.order.invoiceNumber, original: target.invoiceNumber, none: '' };
    const refund = this.add(payment, 'refundPendingSettlement', amount, invoices[this.refundInvoice]);
    return this.emit(Object.assign(refund, { refTransId: target.transId }), 'refund.created');
  }

  private transactionsOf(reference: string) {
    return this.transactions.filter(({ payment }) => payment.reference === reference);
  }

  /** Before the settlement, the Merchant Interface can only void the whole capture. */
  refundInDashboard(reference: string, amount: number) {
    const [{ transId: refTransId, transactionStatus, payment }] = this.transactionsOf(reference);
    this.transact({
      transactionType: transactionStatus === 'settledSuccessfully' ? 'refundTransaction' : 'voidTransaction',
      refTransId,
      amount: decimal(amount, payment.currency),
      payment: { creditCard: { cardNumber: '1111' } },
      order: { invoiceNumber: 'typed by hand' },
    });
  }

  failLastRefund(reference: string) {
    const [refund] = this.transactionsOf(reference).slice(-1);
    this.move(refund.payment, 'failed-refund', 'captured', refund.amount);
    this.emit(Object.assign(refund, { transactionStatus: 'voided' }), 'void.created');
  }

  /** It hears nothing of an open dispute, and announces no chargeback. */
  protected noteDispute({ reference, dispute }: HostedPayment) {
    if (dispute?.status === 'open') return;
    this.transactionsOf(reference)[0].transactionStatus =
      dispute?.status === 'lost' ? 'chargeback' : 'chargebackReversal';
  }

  override lapse(reference: string) {
    super.lapse(reference);
    for (const transaction of this.transactions) {
      if (transaction.invoiceNumber === reference) transaction.transactionStatus = 'expired';
    }
  }

  override settle() {
    const batchId = String(this.batchList.length + 1);
    this.batchList.push({ batchId, settlementTimeUTC: new Date().toISOString() });
    for (const transaction of this.transactions) {
      const transactionStatus = ON_SETTLEMENT[transaction.transactionStatus];
      if (transactionStatus && !transaction.batchId)
        Object.assign(transaction, { transactionStatus, batchId });
    }
  }
}
