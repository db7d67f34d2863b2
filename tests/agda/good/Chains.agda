-- The semiring laws of the natural numbers, as chains of equations.
module Chains where

data ℕ : Set where
  zero : ℕ
  suc : ℕ → ℕ
{-# BUILTIN NATURAL ℕ #-}

infixl 6 _+_
_+_ : ℕ → ℕ → ℕ
zero + n = n
suc m + n = suc (m + n)

infixl 7 _*_
_*_ : ℕ → ℕ → ℕ
zero * n = zero
suc m * n = n + m * n

-- Here both sides are indices.
infix 4 _≡_
data _≡_ {A : Set} : (x y : A) → Set where
  refl : {x : A} → x ≡ x

cong : {A B : Set} (f : A → B) {x y : A} → x ≡ y → f x ≡ f y
cong f refl = refl

sym : {A : Set} {x y : A} → x ≡ y → y ≡ x
sym refl = refl

trans : {A : Set} {x y z : A} → x ≡ y → y ≡ z → x ≡ z
trans refl q = q

infix 1 proof_
infixr 2 _=[]_ _=[_]_
infix 3 _qed

proof_ : {A : Set} {x y : A} → x ≡ y → x ≡ y
proof refl = refl

_=[]_ : {A : Set} (x : A) {y : A} → x ≡ y → x ≡ y
x =[] refl = refl

_=[_]_ : {A : Set} (x : A) {y z : A} → x ≡ y → y ≡ z → x ≡ z
x =[ p ] q = trans p q

_qed : {A : Set} (x : A) → x ≡ x
x qed = refl

+-zero : ∀ n → n + 0 ≡ n
+-zero zero = refl
+-zero (suc n) = cong suc (+-zero n)

+-suc : ∀ m n → m + suc n ≡ suc (m + n)
+-suc zero n = refl
+-suc (suc m) n = cong suc (+-suc m _)

+-assoc : ∀ a b c → a + b + c ≡ a + (b + c)
+-assoc zero b c = refl
+-assoc (suc a) b c = proof
  suc a + b + c
  =[] suc (a + b + c)
  =[ cong suc (+-assoc a b c) ] suc (a + (b + c))
  =[] suc a + (b + c) qed

+-comm : ∀ m n → m + n ≡ n + m
+-comm m zero = +-zero m
+-comm m (suc n) = trans (+-suc m n) (cong suc (+-comm m n))

+-swap : ∀ a b c → a + (b + c) ≡ b + (a + c)
+-swap a b c = proof
  a + (b + c) =[ sym (+-assoc a b c) ]
  a + b + c   =[ cong (λ k → k + c) (+-comm a b) ]
  _           =[ +-assoc b a c ]
  b + (a + c) qed

*-zero : ∀ n → n * 0 ≡ 0
*-zero zero = refl
*-zero (suc n) = *-zero n

*-suc : ∀ m n → m * suc n ≡ m + m * n
*-suc zero n = refl
*-suc (suc m) n = cong suc (trans (cong (_+_ n) (*-suc m n)) (+-swap n m (m * n)))

*-comm : ∀ m n → m * n ≡ n * m
*-comm zero n = sym (*-zero n)
*-comm (suc m) n = proof
  n + m * n =[ cong (_+_ n) (*-comm m n) ]
  n + n * m =[ sym (*-suc n m) ]
  n * suc m qed

distribʳ : ∀ a b c → (a + b) * c ≡ a * c + b * c
distribʳ zero b c = refl
distribʳ (suc a) b c = trans (cong (_+_ c) (distribʳ a b c)) (sym (+-assoc c _ _))

distribˡ : ∀ a b c → a * (b + c) ≡ a * b + a * c
distribˡ a b c = proof
  a * (b + c)   =[ *-comm a _ ]
  (b + c) * a   =[ distribʳ b c a ]
  b * a + c * a =[ cong (λ k → k + c * a) (*-comm b a) ]
  a * b + c * a =[ cong (λ k → a * b + k) (*-comm c a) ]
  a * b + a * c qed

*-assoc : ∀ a b c → a * b * c ≡ a * (b * c)
*-assoc zero b c = refl
*-assoc (suc a) b c = trans (distribʳ b (a * b) c) (cong (_+_ (b * c)) (*-assoc a b c))
