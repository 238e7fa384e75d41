export interface Customer {
  id: number;
  email: string;
  name: string;
  /** They have opened a link sent to `email`. */
  confirmed: boolean;
  marketingOptIn: boolean;
  createdAt: Date;
  lastSignInAt: Date | null;
}

export const MAX_NAME_LENGTH = 100;

/** What a session holds. It stops working when the customer's password changes. */
export interface SignIn {
  id: number;
  key: string;
}
