"""The engine: present values, premiums, reserves and the loss, for any contract."""
