-- De Morgan's laws. A proposition is a type, and a proof is a program
-- of that type, so checking the types is checking the proofs.
module DeMorgan where

-- Falsehood has no proof.
data ⊥ : Set where

-- To refute A is to turn any proof of A into a proof of falsehood.
infix 3 ¬_
¬_ : Set → Set
¬ A = A → ⊥

-- A proof of "A and B" is a pair of proofs.
infixr 2 _∧_
data _∧_ (A B : Set) : Set where
  _,_ : A → B → A ∧ B

-- A proof of "A or B" proves one of the two, and says which.
infixr 1 _∨_
data _∨_ (A B : Set) : Set where
  inl : A → A ∨ B
  inr : B → A ∨ B

-- What refutes a disjunction refutes each side.
not-or : {A B : Set} → ¬ (A ∨ B) → ¬ A ∧ ¬ B
not-or refute = (λ a → refute (inl a)) , (λ b → refute (inr b))

-- The converse needs one clause for each way to prove A ∨ B.
and-not : {A B : Set} → ¬ A ∧ ¬ B → ¬ (A ∨ B)
and-not (not-a , not-b) (inl a) = not-a a
and-not (not-a , not-b) (inr b) = not-b b

-- What refutes one side refutes the conjunction.
or-not : {A B : Set} → ¬ A ∨ ¬ B → ¬ (A ∧ B)
or-not (inl not-a) (a , b) = not-a a
or-not (inr not-b) (a , b) = not-b b

-- The fourth law has no proof as it stands: a refutation of A ∧ B does
-- not tell which side fails. It holds once we can decide A.
not-and : {A B : Set} → A ∨ ¬ A → ¬ (A ∧ B) → ¬ A ∨ ¬ B
not-and (inl a) refute = inr (λ b → refute (a , b))
not-and (inr not-a) refute = inl not-a
