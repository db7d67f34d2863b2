-- Irrelevant and erased arguments.
module Modalities where

data ℕ : Set where
  zero : ℕ
  suc : ℕ → ℕ
{-# BUILTIN NATURAL ℕ #-}

infixl 6 _+_
_+_ : ℕ → ℕ → ℕ
zero + n = n
suc m + n = suc (m + n)

data ⊥ : Set where

infix 4 _≡_
data _≡_ {A : Set} (x : A) : A → Set where
  refl : x ≡ x

infix 4 _≤_
data _≤_ : ℕ → ℕ → Set where
  z≤n : ∀ {n} → zero ≤ n
  s≤s : ∀ {m n} → m ≤ n → suc m ≤ suc n

record Subset (A : Set) (P : A → Set) : Set where
  constructor _#_
  field
    element : A
    .certificate : P element

same : ∀ {A P} (x : A) (p q : P x) → _≡_ {Subset A P} (x # p) (x # q)
same x p q = refl

by-element : ∀ {A P} (s t : Subset A P) → Subset.element s ≡ Subset.element t → s ≡ t
by-element (x # _) (.x # _) refl = refl

relax : ∀ {m n} → m ≤ n → m ≤ suc n
relax z≤n = z≤n
relax (s≤s p) = s≤s (relax p)

-- An irrelevant proof may be used to build another one.
widen : ∀ {n} → Subset ℕ (λ k → k ≤ n) → Subset ℕ (λ k → k ≤ suc n)
widen (k # p) = k # relax p

absurd : {A : Set} → .⊥ → A
absurd ()

pred : (n : ℕ) → .(1 ≤ n) → ℕ
pred zero ()
pred (suc n) _ = n

constant : (f : .ℕ → ℕ) → f 0 ≡ f 1
constant f = refl

ignore : .{n : ℕ} → .(m : ℕ) → ℕ
ignore = λ _ → 0

data Squash (A : Set) : Set where
  squash : .A → Squash A

squash-map : {A B : Set} → (A → B) → Squash A → Squash B
squash-map f (squash a) = squash (f a)

infixr 5 _∷_
data Vec (A : Set) : @0 ℕ → Set where
  [] : Vec A 0
  _∷_ : ∀ {@0 n} → A → Vec A n → Vec A (suc n)

append : {A : Set} {@0 m n : ℕ} → Vec A m → Vec A n → Vec A (m + n)
append [] ys = ys
append (x ∷ xs) ys = x ∷ append xs ys

identity : {@0 A : Set} → A → A
identity x = x

cast : {@0 m n : ℕ} → @0 m ≡ n → Vec ℕ m → Vec ℕ n
cast refl v = v

impossible : {A : Set} → @0 ⊥ → A
impossible ()

data Search (@0 low high : ℕ) : Set where
  leaf : (@0 ordered : low ≤ high) → Search low high
  node : (key : ℕ) → Search low key → Search key high → Search low high

raise : ∀ {@0 low high} → Search low high → Search low (suc high)
raise (leaf p) = leaf (relax p)
raise (node k l r) = node k l (raise r)

record Measured : Set where
  constructor measured
  field
    @0 length : ℕ
    items : Vec ℕ length

double : Measured → Measured
double m = measured (Measured.length m + Measured.length m) (append (Measured.items m) (Measured.items m))
