-- Decision procedures, and every form of with.
module Decisions where

data ℕ : Set where
  zero : ℕ
  suc : ℕ → ℕ
{-# BUILTIN NATURAL ℕ #-}

data Bool : Set where
  false true : Bool

data ⊥ : Set where

record ⊤ : Set where
  constructor tt

infix 4 _≡_
data _≡_ {A : Set} (x : A) : A → Set where
  refl : x ≡ x

cong : {A B : Set} (f : A → B) {x y : A} → x ≡ y → f x ≡ f y
cong f refl = refl

infixr 5 _∷_
data List (A : Set) : Set where
  [] : List A
  _∷_ : A → List A → List A

infix 4 _≤_
data _≤_ : ℕ → ℕ → Set where
  z≤n : ∀ {n} → zero ≤ n
  s≤s : ∀ {m n} → m ≤ n → suc m ≤ suc n

data Dec (A : Set) : Set where
  yes : A → Dec A
  no : (A → ⊥) → Dec A

_≤ᵇ_ : ℕ → ℕ → Bool
zero ≤ᵇ _ = true
suc m ≤ᵇ zero = false
suc m ≤ᵇ suc n = m ≤ᵇ n

T : Bool → Set
T true = ⊤
T false = ⊥

sound : ∀ m n → T (m ≤ᵇ n) → m ≤ n
sound zero n _ = z≤n
sound (suc m) (suc n) t = s≤s (sound m n t)

_≤?_ : ∀ m n → Dec (m ≤ n)
zero ≤? n = yes z≤n
suc m ≤? zero = no λ ()
suc m ≤? suc n with m ≤? n
... | yes p = yes (s≤s p)
... | no k = no λ { (s≤s p) → k p }

_≟_ : (m n : ℕ) → Dec (m ≡ n)
zero ≟ zero = yes refl
zero ≟ suc n = no (λ ())
suc m ≟ zero = no (λ ())
suc m ≟ suc n with m ≟ n
... | yes refl = yes refl
... | no k = no refute
  where
  refute : suc m ≡ suc n → ⊥
  refute refl = k refl

filter : {A : Set} → (A → Bool) → List A → List A
filter p [] = []
filter p (x ∷ xs) with p x
... | true = x ∷ filter p xs
... | false = filter p xs

data All {A : Set} (P : A → Set) : List A → Set where
  [] : All P []
  _∷_ : ∀ {x xs} → P x → All P xs → All P (x ∷ xs)

-- The inspect idiom remembers what was abstracted.
data Reveal {A B : Set} (f : A → B) (x : A) (y : B) : Set where
  [_] : f x ≡ y → Reveal f x y

inspect : {A B : Set} (f : A → B) (x : A) → Reveal f x (f x)
inspect f x = [ refl ]

filtered : {A : Set} (p : A → Bool) (xs : List A) → All (λ x → p x ≡ true) (filter p xs)
filtered p [] = []
filtered p (x ∷ xs) with p x | inspect p x
... | true | [ eq ] = eq ∷ filtered p xs
... | false | _ = filtered p xs

-- The abstraction reaches the type of t.
keeps : {A : Set} (p : A → Bool) (x : A) → T (p x) → filter p (x ∷ []) ≡ x ∷ []
keeps p x t with p x
keeps p x t | true = refl
keeps p x () | false

-- Rewriting by hand.
unchanged : {A : Set} (p : A → Bool) (xs : List A) → All (λ x → p x ≡ true) xs → filter p xs ≡ xs
unchanged p [] [] = refl
unchanged p (x ∷ xs) (e ∷ es) with p x | e
... | .true | refl = cong (_∷_ x) (unchanged p xs es)

clamp : ℕ → ℕ → ℕ → ℕ
clamp low high n with low ≤? n
... | no _ = low
... | yes _ with n ≤? high
...   | yes _ = n
...   | no _ = high

clamped : ∀ n → clamp 0 3 n ≤ 3
clamped n with n ≤? 3
clamped n | yes p = p
clamped n | no _ = s≤s (s≤s (s≤s z≤n))
