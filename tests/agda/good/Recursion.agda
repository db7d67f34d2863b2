-- Recursion that ends for reasons beyond a single shrinking argument.
module Recursion where

data ℕ : Set where
  zero : ℕ
  suc : ℕ → ℕ
{-# BUILTIN NATURAL ℕ #-}

infixl 6 _+_
_+_ : ℕ → ℕ → ℕ
zero + n = n
suc m + n = suc (m + n)

data Bool : Set where
  false true : Bool

infix 4 _≡_
data _≡_ {A : Set} (x : A) : A → Set where
  refl : x ≡ x

infixr 5 _∷_
data List (A : Set) : Set where
  [] : List A
  _∷_ : A → List A → List A

infixr 4 _,_
record Σ (A : Set) (B : A → Set) : Set where
  constructor _,_
  field
    fst : A
    snd : B fst
open Σ

ackermann : ℕ → ℕ → ℕ
ackermann 0 n = suc n
ackermann (suc m) 0 = ackermann m 1
ackermann (suc m) (suc n) = ackermann m (ackermann (suc m) n)

small : ackermann 2 3 ≡ 9
small = refl

interleave : {A : Set} → List A → List A → List A
interleave [] ys = ys
interleave (x ∷ xs) ys = x ∷ interleave ys xs

fibonacci : ℕ → ℕ
fibonacci 0 = 0
fibonacci 1 = 1
fibonacci (suc (suc n)) = fibonacci (suc n) + fibonacci n

merge : (ℕ → ℕ → Bool) → List ℕ → List ℕ → List ℕ
merge le [] ys = ys
merge le xs [] = xs
merge le (x ∷ xs) (y ∷ ys) with le x y | merge le xs (y ∷ ys) | merge le (x ∷ xs) ys
... | true | r | _ = x ∷ r
... | false | _ | r = y ∷ r

drain : Σ ℕ (λ _ → ℕ) → ℕ
drain (zero , n) = n
drain (suc m , n) = suc (drain (m , n))

data Acc {A : Set} (R : A → A → Set) (x : A) : Set where
  acc : (∀ y → R y x → Acc R y) → Acc R x

data _<_ (m : ℕ) : ℕ → Set where
  next : m < suc m
  later : ∀ {n} → m < n → m < suc n

well-founded : ∀ n → Acc _<_ n
well-founded n = acc (go n)
  where
  go : ∀ n m → m < n → Acc _<_ m
  go .(suc m) m next = acc (go m)
  go (suc n) m (later p) = go n m p

induction : {A : Set} {R : A → A → Set} (P : A → Set) →
            (∀ x → (∀ y → R y x → P y) → P x) → ∀ x → Acc R x → P x
induction P step x (acc below) = step x λ y r → induction P step y (below y r)

data Ordinal : Set where
  zero : Ordinal
  suc : Ordinal → Ordinal
  limit : (ℕ → Ordinal) → Ordinal

_⊕_ : Ordinal → Ordinal → Ordinal
a ⊕ zero = a
a ⊕ suc b = suc (a ⊕ b)
a ⊕ limit f = limit λ n → a ⊕ f n

data W (S : Set) (P : S → Set) : Set where
  sup : (s : S) → (P s → W S P) → W S P

fold : ∀ {S P} {X : Set} → ((s : S) → (P s → X) → X) → W S P → X
fold f (sup s k) = f s (λ p → fold f (k p))

data Bush : Set where
  bush : List Bush → Bush

leaves : Bush → ℕ
leaves (bush bs) = all bs
  where
  all : List Bush → ℕ
  all [] = 1
  all (c ∷ cs) = leaves c + all cs

data Perfect (A : Set) : Set where
  leaf : A → Perfect A
  deeper : Perfect (Σ A λ _ → A) → Perfect A

depth : ∀ {A} → Perfect A → ℕ
depth (leaf _) = 0
depth (deeper t) = suc (depth t)
